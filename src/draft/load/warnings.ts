/** What a user should know of a draft. */
import type { Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import type { Ledger, LedgerLine } from '../../history/ledger';
import type { Repository } from '../../history/load/repository';
import { describeCommit, describeCommits } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { plural } from '../../text/strings';
import { isNew } from '../changelog-text';

/** A tag that was not fetched can be on another branch, and lack commits that are older than its section here. */
export function warnOfMissingTag(repository: Repository, ledgers: Ledger[], reporter: Reporter): void {
  const last = ledgers.flatMap(({ releases }) => releases.slice(-1));
  const [untagged] = last.filter(
    ({ tag, version }) => !tag && !repository.readTags().some((each) => each.version === version),
  );
  if (untagged && repository.readRemoteUrls().size > 0)
    reporter.warn(undefined, {
      message: `${untagged.version} has no tag in this clone, so it is taken to end at ${shortId(untagged.commit)}. If it was tagged on another branch, undo this run, and run "git fetch --tags" first.`,
    });
}

export function warnOfLeftovers(direct: Set<Commit>, lines: LedgerLine[], reporter: Reporter): void {
  if (direct.size > 0)
    reporter.warn(undefined, {
      message: `--only-merges left out ${plural(direct.size, 'commit')} that came in no pull request. Add any that matter with "rep132 add":\n${describeCommits([...direct])}`,
    });
  for (const [revert, change] of new Map(lines.filter(isNew).map(({ commit, retracts }) => [commit, retracts]))) {
    if (change)
      reporter.warn(undefined, {
        message: `${describeCommit(change)} was drafted and then reverted, so ${describeCommit(revert)} is listed too. You can delete both entries.`,
      });
  }
}
