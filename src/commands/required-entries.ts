/** For `check --require-entry`: asks the ledger which packages have a change that `generate` would not leave out. */
import type { PackageConfig } from '../config/load';
import { readBase } from '../git/base';
import type { ChangedFile } from '../git/log';
import { pathFilterReason } from '../history/left-out';
import { loadLedgerRequest, readLedgers, type LedgerRequest } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { filesInFolder } from '../history/package-changes';
import { Reporter } from '../host/reporter';
import { tryOrUndefined } from '../text/errors';
import { loadEditable } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import { groupByRepository } from '../workspace/repositories';

/** Changes that are in no known commit have no message and no author, so only their paths can leave them out. */
function hasPathThatCounts(paths: Set<string>, { folder, isIncluded, filters }: LedgerRequest): boolean {
  const changed = [...paths].map((path): ChangedFile => ({ path, before: undefined, after: undefined }));
  const files = [...filesInFolder(changed, folder), ...changed.filter(({ path }) => isIncluded?.(path))];
  return files.length > 0 && pathFilterReason({ files, folder }, filters) === undefined;
}

/** For each package: whether it needs an entry. A package whose files cannot be read is left out. */
export async function readRequiredEntries(
  configs: Map<PackageFiles, PackageConfig>,
  since: string,
): Promise<Map<PackageFiles, boolean>> {
  const required = new Map<PackageFiles, boolean>();
  for (const { path, packages } of groupByRepository([...configs.keys()]).repositories) {
    const repository = new Repository(path);
    const base = readBase(repository.root, since);
    const changed = packages.flatMap((files) => {
      const request = tryOrUndefined(() =>
        loadLedgerRequest(repository, loadEditable(files), undefined, configs.get(files)),
      );
      if (request) required.set(files, false);
      return request && hasPathThatCounts(base.changed, request) ? { files, request } : [];
    });
    if (changed.length === 0) continue;
    const uncommitted = readBase(repository.root, 'HEAD').changed;
    const requests = changed.map(({ request }) => request);
    const { ledgers } = await readLedgers(repository, requests, { since: base.commit }, new Reporter());
    changed.forEach(({ files, request }, index) => {
      const { lines = [], hasAllCommits = false } = ledgers[index] ?? {};
      const hasCommit = lines.some(({ state }) => state === 'new' || state === 'drafted');
      required.set(files, hasCommit || !hasAllCommits || hasPathThatCounts(uncommitted, request));
    });
  }
  return required;
}
