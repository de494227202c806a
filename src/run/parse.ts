import { print } from '../host/terminal';
import { findWorkspace } from '../host/workspace';
import { toJson } from '../text/strings';
import { configFinder } from './config';
import { loadPackage } from './load';
import type { Problems } from './problems';

export function runParse(path: string, problems: Problems): void {
  const { packages, single } = findWorkspace(path, problems.error);
  const configOf = configFinder();
  const models = packages.flatMap((files) => {
    const loaded = problems.attempt(() => loadPackage(files, configOf(files), problems));
    const changelog = loaded?.changelog ?? { package: null, pending: null, releases: [] };
    return loaded ? [{ file: files.changelog ?? null, manifest: loaded.manifest ?? null, ...changelog }] : [];
  });
  if (!single || models[0]) print(toJson(single ? models[0] : { packages: models }));
}
