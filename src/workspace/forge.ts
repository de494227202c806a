import { tryGit } from '../host/git';
import { upwardSearch } from '../host/paths';
import type { Manifest } from '../manifest/model';
import { forgeOfManifest, readForge, type Forge } from '../release/trackers';
import { mostCommon } from '../text/collections';

/** The repository that most manifests name or, failing that, the remote `upstream`, `origin` or any other. */
export function findForge(folder: string, manifests: Manifest[]): Forge | undefined {
  const forges = manifests.flatMap((manifest) => forgeOfManifest(manifest) ?? []);
  const common = mostCommon(forges.map((forge) => JSON.stringify(forge)));
  if (common || !upwardSearch('.git')(folder)) return forges.find((forge) => JSON.stringify(forge) === common);
  const remotes = (tryGit(folder, ['config', '--get-regexp', '^remote\\..*\\.url$']) ?? '').split('\n');
  const named = (name: string): string[] => remotes.filter((line) => line.startsWith(`remote.${name}.url `));
  return [...named('upstream'), ...named('origin'), ...remotes]
    .map((line) => readForge(line.slice(line.indexOf(' ') + 1)))
    .find(Boolean);
}
