import { print } from '../host/terminal';
import { findWorkspace } from '../host/find-packages';
import { toJson } from '../text/strings';
import { configFinder } from '../workspace/config';
import { loadPackage } from '../workspace/convertible';
import type { Problems } from '../host/messages';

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
