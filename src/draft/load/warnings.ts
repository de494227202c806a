/** The warnings about commits that a draft lacks, or lists needlessly. */
import { newestFirst } from '../../changelog/version';
import { shortId } from '../../history/commits';
import type { Graph } from '../../history/graph';
import type { Ledger } from '../../history/ledger';
import type { LedgerRequest } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { describeCommit, describeCommits, describeFirstCommits } from '../../history/messages';
import type { RemovedPackage } from '../../history/outside';
import type { Reporter } from '../../host/reporter';
import { groupBy } from '../../text/collections';
import { plural } from '../../text/strings';
import type { DraftedText } from '../changelog-text';
import { isNew } from '../next-markers';

/** A tag that was not fetched can be on another branch. Then its release may lack commits that are taken as released. */
export function warnOfMissingTag(repository: Repository, ledgers: Ledger[], reporter: Reporter): void {
  const lastReleases = ledgers.flatMap(({ releases }) => releases.slice(-1));
  const [untagged] = lastReleases.filter(
    ({ tag, version }) => !tag && !repository.readTags().some((each) => each.version === version),
  );
  if (untagged && repository.readRemoteUrls().size > 0)
    reporter.warn(undefined, {
      message: `${untagged.version} has no tag in this clone, so the commits up to ${shortId(untagged.commit)} count as released. If it was tagged on another branch, run "git fetch --tags", and draft again without the entries of this run.`,
    });
}

/**
 * While a stamped version waits for its tag, `status` and `release` name each commit that its section does not list.
 * `generate` names the same commits. It does not draft them, since a pending section is for the version after that.
 */
export function warnOfCommitsUnderStamp(
  graph: Graph,
  targets: LedgerRequest[],
  ledgers: Ledger[],
  reporter: Reporter,
): void {
  if (targets.some(({ layout }) => layout?.pending.length)) return;
  const waiting = targets.flatMap(({ owner }, index) => {
    const { releases = [], presumedCovered = [] } = ledgers[index] ?? {};
    // The first version of a changelog can be older than the repository, and so have no tag.
    const followsAnother = releases.length > 1 || owner.stamped.size > 1;
    const mayWait = followsAnother && releases.at(-1)?.version === owner.version;
    return mayWait ? presumedCovered.map((commit) => ({ version: owner.version, commit })) : [];
  });
  for (const [version, unlisted] of groupBy(waiting, (each) => each.version)) {
    const commits = graph.sortNewestFirst(unlisted.map(({ commit }) => commit));
    reporter.warn(undefined, {
      message: `${version} is stamped and has no tag in this clone. Its section does not list ${plural(commits.length, 'commit')} of that version:\n${describeFirstCommits(commits)}\nIf the section does not cover them in other words, add them to it by hand.`,
    });
  }
}

/** The commits of the last release are not drafted again, so with no section for it they are in no changelog. */
export function noteMissingSection(targets: LedgerRequest[], ledgers: Ledger[], reporter: Reporter): void {
  const withChangelog = targets.flatMap(({ owner, layout }, index) => {
    const [last] = [...(ledgers[index]?.releases ?? [])].sort(newestFirst);
    return layout?.releases.length && last ? { owner, last } : [];
  });
  const [tag] = withChangelog.flatMap(({ last }) => last.tag ?? []).sort(newestFirst);
  if (!tag || withChangelog.some(({ owner }) => owner.stamped.has(tag.version))) return;
  const advice = tag.reached ? 'add its section by hand' : 'copy its section from the branch of that tag';
  const message = `The last release is ${tag.name}, but no changelog here has a section for it. Its commits count as released. To list them, ${advice}.`;
  if (!reporter.messages.some((each) => each.message === message)) reporter.note(message);
}

export function warnOfDirectCommits(drafted: DraftedText[], reporter: Reporter): void {
  const commits = [...new Set(drafted.flatMap(({ directCommits }) => directCommits))];
  if (commits.length > 0)
    reporter.warn(undefined, {
      message: `--only-merges (or generate.onlyMerges) left out ${plural(commits.length, 'commit')} that no pull request contains. To list one, use "rep132 add":\n${describeCommits(commits)}`,
    });
}

export function warnOfRevertedEntries(ledgers: Ledger[], reporter: Reporter): void {
  const newLines = ledgers.flatMap(({ lines }) => lines.filter(isNew));
  // A revert can be in the ledgers of several packages, and gets one warning.
  const revertedBy = new Map(newLines.map(({ commit, retracts }) => [commit, retracts]));
  for (const [revert, change] of revertedBy) {
    if (change)
      reporter.warn(undefined, {
        message: `${describeCommit(change)} was drafted and then reverted, so its revert ${describeCommit(revert)} is listed too. You can delete both entries.`,
      });
  }
}

/** No changelog can say that its package is gone, so that is always named, and once in a command. */
export function warnOfRemovedPackages(removed: RemovedPackage[], reporter: Reporter): void {
  for (const { name, commit, hiddenBy } of removed) {
    const how = hiddenBy === undefined ? 'removed' : `hidden with ${hiddenBy}`;
    const message = `the package ${name} was ${how} by ${describeCommit(commit)}.`;
    if (!reporter.messages.some((each) => each.message === message)) reporter.warn(undefined, { message });
  }
}
