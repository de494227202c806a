import { print } from '../host/terminal';
import { findWorkspace } from '../host/find-packages';
import { toJson } from '../text/strings';
import { configFinder } from '../workspace/config';
import { loadPackage } from '../workspace/convertible';
import type { Reporter } from '../host/messages';

export function runParse(path: string, reporter: Reporter): void {
  const { packages, single } = findWorkspace(path, reporter.error);
  const configOf = configFinder();
  const models = packages.flatMap((files) => {
    const loaded = reporter.attempt(() => loadPackage(files, configOf(files), reporter));
    const changelog = loaded?.changelog ?? { package: null, pending: null, releases: [] };
    return loaded ? [{ file: files.changelog ?? null, manifest: loaded.manifest ?? null, ...changelog }] : [];
  });
  if (!single || models[0]) print(toJson(single ? models[0] : { packages: models }));
}
