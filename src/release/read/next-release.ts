/** The one source of the next version and its tag, for `release`, `tag`, `status` and the Action. */
import { compareVersions, newestFirst } from '../../changelog/version';
import { changeKind } from '../../draft/bullets';
import type { Commit } from '../../git/log';
import { isLongLived, namesDistro } from '../../history/branches';
import { parseChangeKind, type ChangeKind } from '../../history/conventional';
import { commitsInStates } from '../../history/ledger';
import { TOO_SHALLOW, type Ledgers } from '../../history/load/ledgers';
import { commitMessage, describeCommit } from '../../history/messages';
import { candidateTags, tagsOfPackage, type PackageTag } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { InputError, RunError, tryOrError, type UserError } from '../../text/errors';
import {
  announcedVersions,
  bumpForChange,
  chooseVersion,
  commonVersion,
  lastReleasedVersion,
  NO_VERSION,
  versionSeries,
} from '../choose/version';
import type { TagNameOptions, VersionFlags } from '../request';
import { findPackageTags, type RepositoryState } from '../state';
import { fetchVersionsOfOtherBranches, type BranchVersion } from './branch-versions';
import { findTagName, isOnlyInClone, type NextTag } from './next-tag';

export interface NextRelease {
  version: string;
  /** If the tag's form cannot be told, the error that says so. Only a command that makes the tag stops for it. */
  tag: NextTag | UserError;
}

interface NextReleaseOptions extends VersionFlags, TagNameOptions {
  /** The release is only committed, on the branch of its pull request. */
  forPullRequest?: boolean;
  /** They have to be given for `--bump auto`. */
  ledgers?: Ledgers;
}

interface CommitWithKind {
  commit: Commit;
  kind: ChangeKind;
}

/** The oldest commit of the largest kind of change, which decides `--bump auto`. */
function findLargestChange({ graph, ledgers }: Ledgers): CommitWithKind | undefined {
  const changes = commitsInStates(graph, ledgers, 'new', 'drafted').map((commit) => ({
    commit,
    kind: changeKind(graph, commit),
  }));
  const largest = (['breaking', 'feature', 'fix'] as const)
    .map((kind) => changes.findLast((change) => change.kind === kind))
    .find(Boolean);
  if (!largest || parseChangeKind(commitMessage(largest.commit)) === largest.kind) return largest;
  // The title of its pull request has decided, so the user is shown that.
  return { ...largest, commit: graph.mergeThatBrought(largest.commit.id) ?? largest.commit };
}

/** The packages' releases that were made on other branches, newest first. */
export function findTagsOfOtherBranches(state: RepositoryState): PackageTag[] {
  const { repository, packages, branch } = state;
  const notReached = state.tags.filter(({ name, reached }) => !reached && !isOnlyInClone(state, name));
  const owners = packages.map((pkg) => repository.loadTagOwner(pkg, branch));
  return owners
    .flatMap((owner) => candidateTags(notReached, owner))
    .filter(({ match, version }) => match !== 'worded' && !owners.some(({ stamped }) => stamped.has(version)))
    .sort(newestFirst);
}

function isInHigherSeries(version: string, than: string): boolean {
  return compareVersions(versionSeries(version), versionSeries(than)) > 0;
}

/** Says which other release branch has a higher series than `current`, by its tags or by its package.xml, if one has. */
function describeHigherSeries(state: RepositoryState, others: BranchVersion[], current: string): string | undefined {
  const tag = findTagsOfOtherBranches(state).find(({ version }) => isInHigherSeries(version, current));
  if (tag) return `another branch has the tag ${tag.name}`;
  const ahead = others.find(({ version }) => isInHigherSeries(version, current));
  return ahead && `the branch ${ahead.name} is at ${ahead.version}`;
}

/** A section that is newer than package.xml looks like a half-made release, but a backport can have brought it along. */
function requireNoSectionOfOtherBranch({ repository, packages, tags }: RepositoryState): void {
  const owners = packages.map((pkg) => repository.loadTagOwner(pkg));
  for (const announced of announcedVersions(packages)) {
    const { version } = announced;
    if (!owners.some(({ stamped }) => stamped.has(version))) continue;
    const tag = owners
      .flatMap((owner) => tagsOfPackage(tags, { ...owner, version }))
      .find((each) => each.version === version);
    if (tag && !tag.reached)
      throw new InputError(
        `${version} is tagged on another branch, as ${tag.name}. This section may have come with a backport. Remove it.`,
        announced,
      );
  }
}

const CHANGE_NAMES = { breaking: 'a breaking change', feature: 'a feature', fix: 'a fix', other: 'a change' };

/** What decides `--bump auto`. */
interface AutoBump {
  change: CommitWithKind | undefined;
  /** Why this branch has to stay in its series, if it has to. */
  higherSeries: string | undefined;
}

/** A distribution's branch that was just cut has the series of the default branch, which is the one that should move on. */
function warnOfOvertaking(
  { branch }: RepositoryState,
  others: BranchVersion[],
  current: string,
  reporter: Reporter,
): void {
  const series = versionSeries(current);
  const overtaken = others.find(({ isDefault, version }) => isDefault && versionSeries(version) === series);
  const isOfDistro = branch !== undefined && isLongLived(branch) && namesDistro(branch);
  if (!overtaken || !isOfDistro) return;
  reporter.warn(undefined, {
    message: `--bump auto takes ${branch} ahead of ${overtaken.name}, which is in the series ${series} too. To keep ${branch} in that series, release with --bump patch.`,
  });
}

/** A commit that is missing, or a revert that cannot be proved, would change the version. */
function requireWholeHistory({ ledgers, lacksFiles }: Ledgers): void {
  const cause = '--bump auto needs all commits since the last release, but';
  if (ledgers.some(({ hasAllCommits }) => !hasAllCommits)) throw new RunError(`${cause} ${TOO_SHALLOW}`);
  if (lacksFiles)
    throw new RunError(
      `${cause} some of their files could not be fetched. Go online, or choose the version with --version.`,
    );
}

function findAutoBump(state: RepositoryState, ledgers: Ledgers | undefined, reporter: Reporter): AutoBump {
  const current = commonVersion(state.packages);
  if (ledgers && announcedVersions(state.packages).length === 0) requireWholeHistory(ledgers);
  const change = ledgers && findLargestChange(ledgers);
  if (bumpForChange(change?.kind, current) === 'patch') return { change, higherSeries: undefined };
  const others = fetchVersionsOfOtherBranches(state);
  const higherSeries = describeHigherSeries(state, others, current);
  if (higherSeries === undefined) warnOfOvertaking(state, others, current, reporter);
  return { change, higherSeries };
}

function explainAutoBump(version: string, current: string, { change, higherSeries }: AutoBump): string {
  if (!change) return `${version} is a patch release: no commit is a feature or a breaking change.`;
  const cause = `${describeCommit(change.commit)} is ${CHANGE_NAMES[change.kind]}`;
  if (higherSeries === undefined) return `${version} is a ${bumpForChange(change.kind, current)} release: ${cause}.`;
  return `${version} is a patch release although ${cause}. The reason is that ${higherSeries}, so this branch stays in the series ${versionSeries(current)}.`;
}

/** Says why the version was chosen, where the user may expect another. */
function explainVersion(state: RepositoryState, version: string, auto: AutoBump | undefined, reporter: Reporter): void {
  const { packages } = state;
  const current = commonVersion(packages);
  const [announced] = announcedVersions(packages);
  if (announced) {
    if (auto) reporter.note(`The heading in ${announced.file} sets ${version}.`);
    return;
  }
  if (version === current)
    return reporter.note(`package.xml is at ${version}, which is not released yet, so that is the next version.`);
  if (auto) reporter.note(explainAutoBump(version, current, auto));
  const taggedVersions = findPackageTags(state).map((tag) => tag.version);
  if (current !== NO_VERSION && lastReleasedVersion(packages, current, taggedVersions) === undefined)
    reporter.note(
      `${current} was never released, and the next version is ${version}. "rep132 release --version ${current}" releases the version that package.xml has.`,
    );
}

/** Two branches in one series would sooner or later want the same version. */
function warnOfSharedSeries(state: RepositoryState, version: string, reporter: Reporter): void {
  const series = versionSeries(version);
  const continuesSeries = state.packages.some(({ manifest }) => versionSeries(manifest.version) === series);
  const tag = continuesSeries && findTagsOfOtherBranches(state).find((each) => versionSeries(each.version) === series);
  if (!tag) return;
  reporter.warn(undefined, {
    message: `another branch has tagged ${tag.name}, in the series ${series} that ${version} would continue. To give this branch a series of its own, release with --bump minor.`,
  });
}

/** The version and the tag of the next new release. It throws if the version cannot be told. */
export function findNextRelease(state: RepositoryState, options: NextReleaseOptions, reporter: Reporter): NextRelease {
  requireNoSectionOfOtherBranch(state);
  const auto = options.bump === 'auto' ? findAutoBump(state, options.ledgers, reporter) : undefined;
  const version = chooseVersion(state.packages, options, {
    taggedVersions: findPackageTags(state).map((tag) => tag.version),
    changeKind: auto?.change?.kind,
    staysInSeries: auto?.higherSeries !== undefined,
  });
  if (options.version === undefined) explainVersion(state, version, auto, reporter);
  warnOfSharedSeries(state, version, reporter);
  return { version, tag: tryOrError(() => findTagName(state, version, options, options.forPullRequest)) };
}
