/** The warnings about commits that a draft lacks, or lists needlessly. */
import { shortId } from '../../history/commits';
import type { Ledger } from '../../history/ledger';
import type { Repository } from '../../history/load/repository';
import { describeCommit, describeCommits } from '../../history/messages';
import type { RemovedPackage } from '../../history/outside';
import type { Reporter } from '../../host/reporter';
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
      message: `${untagged.version} has no tag in this clone, so it is taken to end at ${shortId(untagged.commit)}. If it was tagged on another branch, undo this run, and run "git fetch --tags" first.`,
    });
}

export function warnOfDirectCommits(drafted: DraftedText[], reporter: Reporter): void {
  const commits = [...new Set(drafted.flatMap(({ directCommits }) => directCommits))];
  if (commits.length > 0)
    reporter.warn(undefined, {
      message: `--only-merges (or generate.onlyMerges) left out ${plural(commits.length, 'commit')} that came in no pull request. Add any that matter with "rep132 add":\n${describeCommits(commits)}`,
    });
}

export function warnOfRevertedEntries(ledgers: Ledger[], reporter: Reporter): void {
  const newLines = ledgers.flatMap(({ lines }) => lines.filter(isNew));
  // A revert can be in the ledgers of several packages, and gets one warning.
  const revertedBy = new Map(newLines.map(({ commit, retracts }) => [commit, retracts]));
  for (const [revert, change] of revertedBy) {
    if (change)
      reporter.warn(undefined, {
        message: `${describeCommit(change)} was drafted and then reverted, so ${describeCommit(revert)} is listed too. You can delete both entries.`,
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
