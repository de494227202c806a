/** Drafts the pending sections of packages from their ledgers. Nothing is written here. */
import { compareVersions } from '../../changelog/version';
import { requireCommit } from '../../git/commits';
import type { Ledger, LedgerLine } from '../../history/ledger';
import { readLedgers, type LedgerRequest, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { TOO_SHALLOW } from '../../history/shallow';
import type { VersionTag } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { getOrCreate, once } from '../../text/collections';
import { inFile, InputError, RunError } from '../../text/errors';
import type { BulletOptions } from '../bullets';
import { draftChangelogText, type ChangelogToDraft, type DraftedText } from '../changelog-text';
import { isNew } from '../next-markers';
import type { DraftFlags, DraftSettings } from '../settings';
import { readAuthorFinder } from './authors';
import { loadLinkers } from './links';
import {
  noteMissingSection,
  warnOfCommitsUnderStamp,
  warnOfDirectCommits,
  warnOfMissingTag,
  warnOfRemovedPackages,
  warnOfRevertedEntries,
} from './warnings';

export interface DraftingOptions extends DraftFlags {
  /** Start after this revision, not after the last release. */
  since?: string;
  /** Regular expressions for the subjects to leave out, in place of the config's. */
  exclude?: string[];
}

export interface DraftRequest extends DraftingOptions {
  /** Default: the tags of the clone. */
  tags?: VersionTag[];
}

/** A package to draft for, or a whole repository. */
export interface DraftTarget extends LedgerRequest {
  /** The path of its changelog, for messages. */
  path: string | undefined;
  settings: DraftSettings;
  /** It is `false` if the config turns `commit-unlisted` off. */
  listsEveryCommit?: boolean;
}

/** Refuses a changelog with a section that is newer than package.xml. Warns if the pending section is not the first. */
export function requireDraftable({ layout, owner, path }: DraftTarget, reporter: Reporter): void {
  const ahead = layout?.releases.find(({ heading }) => compareVersions(heading.version, owner.version) > 0);
  if (ahead) {
    const message = `${ahead.heading.version} is stamped, but package.xml is still at ${owner.version}. Finish that release first, with "rep132 release" and no --generate. If a backport brought the section from another branch, remove it.`;
    throw new InputError(message, { file: path, line: ahead.title.textLine });
  }
  const [pending] = layout?.pending ?? [];
  if (pending && layout?.parts[0] !== pending) {
    const message = 'the pending section, which gets the new entries, is below a release. Move it to the top.';
    reporter.warn(path, { message, line: pending.title.textLine });
  }
}

/** The new text of a changelog, with its path. */
export type DraftedChangelog = DraftedText & Pick<DraftTarget, 'path'>;

/** Reads the ledgers, and stops if the clone lacks commits that they need. */
async function readCompleteLedgers(
  repository: Repository,
  targets: DraftTarget[],
  range: { since: string | undefined; tags: VersionTag[] | undefined },
  reporter: Reporter,
): Promise<Ledgers> {
  const result = await readLedgers(repository, targets, range, reporter);
  const lacksOldReleases = result.graph.cutOff.size > 0 && targets.some(({ fromScratch }) => fromScratch);
  if (lacksOldReleases || result.ledgers.some(({ complete }) => !complete)) throw new RunError(TOO_SHALLOW);
  return result;
}

/** The targets that have new commits at or before `since`, which this run does not list. */
async function findTargetsWithSkippedCommits(
  repository: Repository,
  targets: DraftTarget[],
  since: string | undefined,
  reporter: Reporter,
): Promise<Set<DraftTarget>> {
  if (since === undefined) return new Set();
  const { graph, ledgers } = await readLedgers(repository, targets, {}, reporter);
  const skipped = graph.ancestorsOf([since]);
  const isSkipped = (line: LedgerLine): boolean => isNew(line) && skipped.has(line.commit.id);
  return new Set(targets.filter((_, index) => ledgers[index]?.lines.some(isSkipped)));
}

/** Joins the targets that share a changelog. The first of them gives the changelog its name and its settings. */
function groupByChangelog(
  targets: DraftTarget[],
  ledgers: Ledger[],
  withSkippedCommits: Set<DraftTarget>,
): (DraftTarget & ChangelogToDraft)[] {
  const byPath = new Map<string, DraftTarget & ChangelogToDraft>();
  targets.forEach((target, index) => {
    const changelog = getOrCreate(byPath, target.changelog, () => ({ ...target, ledgers: [], skipsNewCommits: false }));
    changelog.ledgers.push(ledgers[index] as Ledger);
    changelog.skipsNewCommits ||= withSkippedCommits.has(target);
  });
  return [...byPath.values()];
}

/** The new text of each changelog. If no package has a new commit, only the files that `--all` creates are drafted. */
export async function draftChangelogs(
  repository: Repository,
  targets: DraftTarget[],
  options: DraftRequest,
  reporter: Reporter,
): Promise<{ drafted: DraftedChangelog[]; history: Ledgers }> {
  const linkers = loadLinkers(repository, reporter);
  const since = options.since === undefined ? undefined : requireCommit(repository.root, options.since);
  const range = { since, tags: options.tags };
  const history = await readCompleteLedgers(repository, targets, range, reporter);
  const { graph, ledgers, removedPackages } = history;
  warnOfRemovedPackages(removedPackages, reporter);
  if (!options.tags && !since) warnOfMissingTag(repository, ledgers, reporter);
  if (targets.some(({ listsEveryCommit }) => listsEveryCommit !== false))
    warnOfCommitsUnderStamp(graph, targets, ledgers, reporter);
  noteMissingSection(targets, ledgers, reporter);
  const hasNewCommits = ledgers.some(({ lines }) => lines.some(isNew));
  if (!hasNewCommits && !targets.some(({ fromScratch }) => fromScratch)) return { drafted: [], history };

  const allLines = ledgers.flatMap(({ lines, past }) => [lines, ...(past?.values() ?? [])].flat());
  const getAuthorFinder = once(() =>
    readAuthorFinder(repository, graph, [...new Set(allLines.filter(isNew).map(({ commit }) => commit))]),
  );
  const lastPermanent = hasNewCommits ? repository.findLastPermanentCommit() : undefined;
  const withSkippedCommits = await findTargetsWithSkippedCommits(repository, targets, since, reporter);
  const drafted: DraftedChangelog[] = [];
  for (const changelog of groupByChangelog(targets, ledgers, withSkippedCommits)) {
    const { path, fromScratch, settings } = changelog;
    if (!hasNewCommits && !fromScratch) continue;
    const bulletOptions: BulletOptions = {
      ...settings,
      findAuthors: settings.skipContributors ? () => [] : await getAuthorFinder(),
      linkIssues: linkers(settings.linkTemplates),
    };
    const draft = (): DraftedText => draftChangelogText(graph, changelog, lastPermanent, bulletOptions);
    const result = reporter.attempt(() => (path === undefined ? draft() : inFile(path, draft)));
    if (result) drafted.push({ ...result, path });
  }
  warnOfDirectCommits(drafted, reporter);
  warnOfRevertedEntries(ledgers, reporter);
  return { drafted, history };
}
