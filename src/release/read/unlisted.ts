/** Names the commits that would go into a tag with no entry. */
import { isIgnoredWithoutChangelog } from '../../draft/load/packages';
import { warnOfRemovedPackages } from '../../draft/load/warnings';
import type { Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import { unlistedCommits } from '../../history/ledger';
import { TOO_SHALLOW, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { markerComments } from '../../history/markers';
import { describeCommits, describeFirstCommits } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { InputError, RunError, unlessError } from '../../text/errors';
import { plural } from '../../text/strings';
import { packagesOtherThan, type EditablePackage } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';

/** Whether any pending section of the repository has a marker of `generate`. If none has, the team writes by hand. */
export function findSignOfGenerate(repository: Repository, packages: EditablePackage[]): boolean {
  const hasMarker = (layout: EditablePackage['layout']): boolean => markerComments(layout?.pending[0]).length > 0;
  return (
    packages.some(({ layout }) => hasMarker(layout)) ||
    packagesOtherThan(packages, repository.loadPackages()).some(({ files }) =>
      hasMarker(unlessError(loadPackage(files).readChangelog())?.layout),
    )
  );
}

/** Whether the sections have markers of `generate`, or had them until they were stamped. */
export function hadMarkers({ ledgers }: Ledgers): boolean {
  return ledgers.some(({ markers }) => markers.through.length + markers.offered.length > 0);
}

interface UnlistedRequest {
  version: string;
  /** The packages of `ledgers`, in the same order. */
  packages: EditablePackage[];
  ledgers: Ledgers;
  /** The repository uses `generate`, so a commit with no entry is an oversight. Other teams only see the first few. */
  usesGenerate: boolean;
  /** Such a commit is only named, as with `-y`. */
  allowsMissingEntries: boolean;
  /** Whether the user has agreed, in an earlier run, to release a commit with no entry. */
  wasAgreed?: (commit: Commit) => boolean;
  /** How to give the commits an entry. */
  advice: string;
  /** A warning has the advice too, since the user can still follow it. */
  advisesInWarning?: boolean;
}

/** A line that says why the release commit itself is among `commits`, if it is. */
function explainReleaseCommit(commits: Commit[], { ledgers }: Ledgers): string {
  const stamping = commits.find(({ id }) => ledgers.some(({ stamp }) => stamp?.commit === id));
  if (!stamping) return '';
  return `\n${shortId(stamping.id)} is the release commit. It has other changes too, as after a squash. Your entries may cover those already.`;
}

/** If the repository uses `generate`, this fails when a commit has no changelog entry. Otherwise it names those commits. */
export function stopOrWarnForUnlistedCommits(
  repository: Repository,
  request: UnlistedRequest,
  reporter: Reporter,
): void {
  const { version, packages, usesGenerate, advice } = request;
  const { graph, ledgers } = request.ledgers;
  const stops = usesGenerate && !request.allowsMissingEntries;
  if (ledgers.some(({ complete }) => !complete)) {
    if (stops)
      throw new RunError(`${TOO_SHALLOW} Or add -y, to release without looking for commits that have no entry.`);
    reporter.warn(undefined, {
      message: `this clone is shallow, so older commits of ${version} were not checked for missing entries.`,
    });
  }

  const commits = unlistedCommits(graph, ledgers);
  if (commits.length === 0) return;
  const count = `${plural(commits.length, 'commit')} with no entry`;
  const explanation = explainReleaseCommit(commits, request.ledgers);
  const needsEntries = packages.map((pkg) => !isIgnoredWithoutChangelog(repository, pkg));
  const ledgersThatStop = ledgers.filter((_, index) => needsEntries[index]);
  if (stops && unlistedCommits(graph, ledgersThatStop).some((commit) => !request.wasAgreed?.(commit)))
    throw new InputError(
      `nothing was released, since ${version} would have ${count}:\n${describeCommits(commits)}${explanation}\n${advice} Or add -y, to release without those entries.`,
    );
  const list = usesGenerate ? describeCommits(commits) : describeFirstCommits(commits);
  const ending = request.advisesInWarning ? `\n${advice} Or go on, to release without those entries.` : '';
  reporter.warn(undefined, { message: `${version} has ${count}:\n${list}${explanation}${ending}` });
}

export function describeEmptyRelease(version: string): string {
  return `${version} is an empty release: no changelog has an entry for it.`;
}

/** Commits outside all packages are mostly for CI and docs, so they are only counted. */
export function reportChangesOutsidePackages({ outside, removedPackages }: Ledgers, reporter: Reporter): void {
  warnOfRemovedPackages(removedPackages, reporter);
  if (outside.length > 0)
    reporter.note(`${plural(outside.length, 'commit')} changed no package. "rep132 status --all" lists such commits.`);
}
