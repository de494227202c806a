/** Reads the commits since the last release, for a new one. With `--generate`, it drafts their entries. Nothing is written. */
import { parseLayout } from '../../changelog/layout';
import { draftPackages, isIgnoredWithoutChangelog } from '../../draft/load/packages';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { EditablePackage } from '../../workspace/editable';
import { summarizeEntries } from '../entries';
import type { Entries, Package, RemoteFacts } from '../facts';
import { fetchTagsForLedger } from './fetch';

export async function draftNewCommits(
  repository: Repository,
  facts: RemoteFacts,
  reporter: Reporter,
): Promise<Package[]> {
  const { request, packages } = facts;
  const { changes } = await draftPackages(
    repository,
    packages,
    { ...request, tags: fetchTagsForLedger(facts) },
    reporter,
  );
  const draftedTexts = new Map(changes.map(({ path, after }) => [realPath(path), after]));
  return packages.map((pkg) => {
    const text = draftedTexts.get(realPath(pkg.changelogPath));
    return text === undefined ? pkg : { ...pkg, layout: parseLayout(text) };
  });
}

export function fetchLedgers(repository: Repository, facts: RemoteFacts, reporter: Reporter): Promise<Ledgers> {
  const requests = facts.packages.map((pkg) => loadLedgerRequest(repository, pkg, facts.request.exclude));
  return readLedgers(repository, requests, { tags: fetchTagsForLedger(facts) }, reporter);
}

/** `packages` are those of `ledgers`, in the same order. `committed` is the version, if its commit exists. */
export function loadEntries(
  repository: Repository,
  packages: EditablePackage[],
  ledgers: Ledgers,
  committed?: string,
): Entries {
  const needEntries = packages.map((pkg) => !isIgnoredWithoutChangelog(repository, pkg));
  return summarizeEntries(ledgers, needEntries, committed);
}
