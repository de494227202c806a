/** Reads the commits since the last release, for a new one. With `--generate`, it drafts their entries. Nothing is written. */
import { parseLayout } from '../../changelog/layout';
import { draftPackages, isIgnoredWithoutChangelog } from '../../draft/load/packages';
import { noteMissingSection, warnOfRemovedPackages } from '../../draft/load/warnings';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { EditablePackage } from '../../workspace/editable';
import { hasPendingEntry, summarizeEntries } from '../entries';
import type { Entries, RemoteFacts, VersionFacts } from '../facts';
import { fetchTagsForLedger } from './fetch';
import { fetchVersionFacts } from './version';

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

/** It reads no version if `--generate` fails, or finds nothing to release. */
export async function fetchNewVersion(
  repository: Repository,
  facts: RemoteFacts,
  reporter: Reporter,
): Promise<RemoteFacts | VersionFacts> {
  const { request, packages } = facts;
  const tags = fetchTagsForLedger(facts);
  const drafts = request.generate
    ? await draftPackages(repository, packages, { ...request, tags }, reporter)
    : undefined;
  const draftedTexts = new Map(drafts?.changes.map(({ path, after }) => [realPath(path), after]));
  const released = packages.map((pkg) => {
    const text = draftedTexts.get(realPath(pkg.changelogPath));
    return text === undefined ? pkg : { ...pkg, layout: parseLayout(text) };
  });
  if (reporter.exitCode > 0 || (drafts && !released.some(hasPendingEntry)))
    return { ...facts, outsideCount: drafts?.outsideCount };

  const requests = packages.map((pkg) => loadLedgerRequest(repository, pkg, request.exclude));
  const ledgers = drafts?.history ?? (await readLedgers(repository, requests, { tags }, reporter));
  warnOfRemovedPackages(ledgers.removedPackages, reporter);
  noteMissingSection(requests, ledgers.ledgers, reporter);
  return {
    ...fetchVersionFacts(repository, facts, ledgers),
    released,
    entries: loadEntries(repository, packages, ledgers),
  };
}
