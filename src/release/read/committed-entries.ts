/** Checks the entries of a release that is committed already. They can have changed since, and so can its commits. */
import type { Layout } from '../../changelog/layout';
import { countEntries } from '../../draft/pending';
import { listCommitsOldestFirst } from '../../git/commits';
import { readCommits, type Commit } from '../../git/log';
import type { Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { authorDateAndSubject } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import type { EditablePackage } from '../../workspace/editable';
import type { WaitingRelease } from '../choose/route';
import type { ReleaseChoices } from '../request';
import { findReleaseSection, releasedContent } from '../stamp';
import { describeEmptyRelease, hadMarkers, stopOrWarnForUnlistedCommits } from './unlisted';

interface ReleaseToTag extends WaitingRelease {
  commit: string;
  /** The packages as `commit` has them, and their ledgers. */
  packages: EditablePackage[];
  ledgers: Ledgers;
  /** The commit that the tag has in this clone, if the clone has the tag. */
  localTag: string | undefined;
}

/**
 * Whether the release commit added entries, as `release --generate` does. No commit has the markers of that run, so the
 * markers of an earlier `generate` do not show all commits that were offered.
 */
function hasEntriesFromReleaseCommit({ version, ledgers }: ReleaseToTag): boolean {
  const count = (layout: Layout | undefined): number => countEntries(releasedContent(layout, version));
  return ledgers.ledgers.some(({ stamp }) => stamp && count(stamp.after) > count(stamp.before));
}

/** Without markers, the sign of `release --generate` is that its commit has entries with the subjects of commits. */
function wasDraftedByRelease({ ledgers, localTag }: ReleaseToTag, choices: ReleaseChoices): boolean {
  if (choices.finish || localTag === undefined) return false;
  const hasSubjects = ledgers.ledgers.some(({ lines }) => lines.some(({ isMarked }) => isMarked));
  return !!choices.generate || hadMarkers(ledgers) || hasSubjects;
}

/** Makes the test of whether the clone's tag has a commit of `commit`, as it is or as it was before a rebase. */
async function makeEarlierTagTest(root: string, commit: string, localTag: string): Promise<(each: Commit) => boolean> {
  const added = new Set(listCommitsOldestFirst(root, commit, localTag).map(({ id }) => id));
  const replaced = new Set((await readCommits(root, { tips: [localTag], after: commit })).map(authorDateAndSubject));
  return (each) => !added.has(each.id) || replaced.has(authorDateAndSubject(each));
}

export async function checkForUnlistedCommits(
  repository: Repository,
  release: ReleaseToTag,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<void> {
  const { version, commit, packages, ledgers, localTag, unpushedTag } = release;
  const hasCurrentMarkers = hadMarkers(ledgers) && !hasEntriesFromReleaseCommit(release);
  const isDraftedByRelease = !hasCurrentMarkers && wasDraftedByRelease(release, choices);
  // If an earlier run made the tag, the user agreed then to the commits that it had.
  const agreedTag = unpushedTag !== undefined || isDraftedByRelease ? localTag : undefined;
  const isTagMoving = agreedTag !== undefined && agreedTag !== commit;
  const request = {
    version,
    packages,
    ledgers,
    usesGenerate: hasCurrentMarkers || isDraftedByRelease,
    allowsMissingEntries: !!choices.nonInteractive || agreedTag === commit,
    wasAgreed: isTagMoving ? await makeEarlierTagTest(repository.root, commit, agreedTag) : undefined,
    advice: `Add them to the section of ${version}, and ${choices.finish ? 'merge' : 'commit'} that.`,
    advisesInWarning: !choices.nonInteractive && (!!choices.dryRun || !!choices.confirm),
  };
  stopOrWarnForUnlistedCommits(repository, request, reporter);
}

/** Warns of a release with no entry at all. It returns the number of packages for which the user has to confirm that. */
export function warnIfEmpty(release: ReleaseToTag, choices: ReleaseChoices, reporter: Reporter): number {
  const { version, commit, packages, localTag } = release;
  const hasEntry = ({ layout }: EditablePackage): boolean =>
    !!findReleaseSection(layout, version) && countEntries(releasedContent(layout, version)) > 0;
  if (packages.some(hasEntry)) return 0;
  reporter.warn(undefined, { message: describeEmptyRelease(version) });
  // A pull request was reviewed, and a tag that stays in its place was agreed to.
  return choices.finish || commit === localTag ? 0 : packages.length;
}
