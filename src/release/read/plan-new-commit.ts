/** Plans a release from its start: a direct one, or one for a pull request. It changes no file. */
import { partToContent } from '../../changelog/content';
import { parseLayout } from '../../changelog/layout';
import { MESSAGE_PLACEHOLDERS, requirePlaceholders } from '../../config/schema';
import { draftPackages } from '../../draft/load/packages';
import { countEntries } from '../../draft/pending';
import type { NewCommit } from '../../git/write';
import { unlistedCommits } from '../../history/ledger';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
import { tagsOfPackage } from '../../history/tags';
import { changesText } from '../../host/changes';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { FileChange } from '../../text/edit';
import { InputError, throwIfError, tryOrUndefined } from '../../text/errors';
import { planVersionChanges } from '../../version-files/load/version-changes';
import type { EditablePackage } from '../../workspace/editable';
import { findUnpublishedVersion } from '../choose/route';
import { commonVersion } from '../choose/version';
import type { SectionsToEdit } from '../edit-file';
import { fillPlaceholders, type ReleaseChoices } from '../request';
import { HOW_TO_PUSH_LATER, pullRequestSummary, type ReleasePlan, type ReleaseScope } from '../plan';
import { findReleaseSection, releasedContent } from '../stamp';
import { collectRouteEvidence, fetchTagsForLedger, type ReleaseState } from '../state';
import { findErrorsInPlan, stopForErrors } from './gate';
import { findNextRelease } from './next-release';
import { fetchTagKind, requireTagIsFree, requireTagsMatchRemote, type NextTag } from './next-tag';
import { requireNoUnmergedRelease } from './other-releases';
import { requireReleaseBranch } from './release-branch';
import { requireBranchCanBePushed } from './remote-branch';
import { hasSectionToRelease, planStamps, readReleaseDate, withEmptyPendingSection } from './stamps';
import { findEditedChangelogs, findUncommittedErrors, listPackagePaths, type EditedChangelogs } from './uncommitted';
import {
  describeEmptyRelease,
  findSignOfGenerate,
  hadMarkers,
  reportChangesOutsidePackages,
  stopOrWarnForUnlistedCommits,
} from './unlisted';

/** A release whose version is chosen, and whose sections are not stamped or checked yet. */
interface NewRelease {
  /** With `--generate`, their changelogs have the drafted entries. */
  packages: EditablePackage[];
  ledgers: Ledgers;
  version: string;
  tag: NextTag | undefined;
  edited: EditedChangelogs;
}

/** For `--generate`: the packages with entries added for their new commits, or `undefined` if no pending section has an entry even then. */
async function draftNewCommits(
  state: ReleaseState,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<EditablePackage[] | undefined> {
  const { repository, packages } = state;
  const { changes } = await draftPackages(
    repository,
    packages,
    { ...choices, tags: fetchTagsForLedger(state) },
    reporter,
  );
  if (reporter.exitCode > 0) throw new InputError('nothing was released, because of the errors above.');
  const draftedTexts = new Map(changes.map(({ path, after }) => [realPath(path), after]));
  const drafted = packages.map((pkg) => {
    const text = draftedTexts.get(realPath(pkg.changelogPath));
    return text === undefined ? pkg : { ...pkg, layout: parseLayout(text) };
  });
  const hasEntry = drafted.some(({ layout }) => layout?.pending.some((part) => countEntries(partToContent(part)) > 0));
  return hasEntry ? drafted : undefined;
}

/** For each package: its past releases, and whether each later commit has an entry. It may fetch the last tag. */
function readPackageLedgers(state: ReleaseState, choices: ReleaseChoices, reporter: Reporter): Promise<Ledgers> {
  const { repository, packages } = state;
  const requests = packages.map((pkg) => loadLedgerRequest(repository, pkg, choices.exclude));
  return readLedgers(repository, requests, { tags: fetchTagsForLedger(state) }, reporter);
}

function requireLastTagsMatchRemote(state: ReleaseState): void {
  const { repository, packages, tags, branch } = state;
  const lastTags = packages.flatMap((pkg) => {
    const all = tagsOfPackage(tags, repository.loadTagOwner(pkg, branch));
    return all.filter(({ version }) => version === all[0]?.version);
  });
  requireTagsMatchRemote(state, lastTags);
}

function warnOfSkippedRelease(state: ReleaseState, version: string | undefined, reporter: Reporter): void {
  const skipped = findUnpublishedVersion(collectRouteEvidence(state));
  if (skipped === undefined || skipped === version) return;
  reporter.warn(undefined, {
    message: `${skipped} is stamped, but its tag is not pushed, and this command skips it. To publish it first, run "rep132 release --finish" once it is merged. To give it another version, undo its commit first.`,
  });
}

function keepsCompatibility(
  pkg: EditablePackage,
  version: string,
  choices: ReleaseChoices,
  reporter: Reporter,
): boolean {
  const { name, compatibility } = pkg.manifest;
  if (compatibility === null || choices.keepCompatibility) return true;
  const mayAsk = !choices.nonInteractive && !choices.dryRun;
  if (mayAsk && choices.confirm?.(`Is ${name} ${version} still compatible with ${compatibility}?`, false)) return true;
  reporter.note(`${pkg.manifestPath}: the compatibility attribute is removed. --keep-compatibility keeps it.`);
  return false;
}

/** A changelog with no pending section gets an empty one, which bloom asks for. */
function addMissingSections({ repository }: ReleaseState, { packages, version }: NewRelease): EditablePackage[] {
  const needsEmptySection = (pkg: EditablePackage): boolean =>
    !!pkg.layout && !hasSectionToRelease(pkg, version) && !repository.loadConfig(pkg.files).ignored;
  return packages.map((pkg) => (needsEmptySection(pkg) ? withEmptyPendingSection(pkg) : pkg));
}

/** The edits of the release commit. */
function planChanges(
  state: ReleaseState,
  release: NewRelease,
  choices: ReleaseChoices,
  reporter: Reporter,
): FileChange[] {
  const { repository } = state;
  const { version, edited } = release;
  const stamps = planStamps(addMissingSections(state, release), version, readReleaseDate(choices.date));
  const isEdited = ({ path }: FileChange): boolean => edited.paths.includes(repository.toGitPath(path));
  const keeps = (pkg: EditablePackage): boolean => keepsCompatibility(pkg, version, choices, reporter);
  return [
    ...stamps.filter((stamp) => changesText(stamp) || isEdited(stamp)),
    ...planVersionChanges(repository, state.packages, version, keeps, reporter),
  ];
}

function warnOfEmptyRelease(version: string, { graph, ledgers }: Ledgers, reporter: Reporter): void {
  const advice =
    unlistedCommits(graph, ledgers).length > 0 ? ' To write entries from the commits, add --generate.' : '';
  reporter.warn(undefined, { message: describeEmptyRelease(version) + advice });
}

/** Warns of the packages that have no section, and returns how many there are. In an empty release, all packages count. */
function warnOfMissingEntries(state: ReleaseState, version: string, entries: number, reporter: Reporter): number {
  const { repository, packages } = state;
  const needingEntries = packages.filter(({ files }) => !repository.loadConfig(files).ignored);
  const lacking = needingEntries.filter((pkg) => !hasSectionToRelease(pkg, version));
  for (const { layout, changelogPath, manifestPath } of lacking) {
    if (!layout) reporter.warn(manifestPath, { message: `there is no CHANGELOG.rst, so ${version} gets no section.` });
    else if (entries > 0)
      reporter.warn(changelogPath, { message: `there is no pending section, so ${version} gets an empty one.` });
  }
  return entries === 0 ? needingEntries.length : lacking.length;
}

function checkForUnlistedCommits(
  state: ReleaseState,
  version: string,
  ledgers: Ledgers,
  choices: ReleaseChoices,
  reporter: Reporter,
): void {
  const { repository, packages } = state;
  const isStamped = packages.some(({ layout }) => findReleaseSection(layout, version));
  const request = {
    version,
    packages,
    ledgers,
    usesGenerate: hadMarkers(ledgers) || findSignOfGenerate(repository, packages),
    allowsMissingEntries: !!choices.nonInteractive,
    advice: isStamped
      ? `Add them to the section of ${version}, and commit.`
      : 'Run "rep132 generate" and commit, or add --generate.',
  };
  stopOrWarnForUnlistedCommits(repository, request, reporter);
}

/** The message of the release commit, from `--message` or the config. */
export function releaseCommitMessage(
  state: ReleaseState,
  version: string,
  tag: string | undefined,
  template: string,
): string {
  return fillPlaceholders(requirePlaceholders(template, '--message', MESSAGE_PLACEHOLDERS), {
    version,
    tag: tag ?? version,
    package: state.packages.map(({ manifest }) => manifest.name).join(', '),
    branch: state.branch ?? 'HEAD',
  });
}

function planCommit(
  state: ReleaseState,
  { version, tag, edited }: NewRelease,
  changes: FileChange[],
  choices: ReleaseChoices,
): NewCommit | undefined {
  const { repository, packages } = state;
  const config = packages[0] && repository.loadConfig(packages[0].files).release;
  const message = releaseCommitMessage(state, version, tag?.name, choices.message ?? config?.message ?? '{tag}');
  if (changes.length === 0) return undefined;
  const created = changes.filter(({ before }) => !before).map(({ path }) => repository.toGitPath(path));
  return {
    message,
    signoff: choices.signoff ?? config?.signoff ?? false,
    paths: changes.map(({ path }) => repository.toGitPath(path)),
    created: [...created, ...edited.newPaths],
  };
}

/** The next version and its tag. A pull request makes no tag, so it does not wait for the tag's form to be settled. */
function findVersionAndFreeTag(
  state: ReleaseState,
  ledgers: Ledgers,
  choices: ReleaseChoices,
  reporter: Reporter,
): { version: string; tag: NextTag | undefined } {
  const forPullRequest = choices.tag === false;
  const next = findNextRelease(state, { ...choices, ledgers, forPullRequest }, reporter);
  const tag = forPullRequest && next.tag instanceof InputError ? undefined : throwIfError(next.tag);
  if (tag) requireTagIsFree(state, tag.name, next.version);
  return { version: next.version, tag };
}

/** Drafts, chooses the version and checks the branch. It returns `undefined` if `--generate` finds nothing to release. */
async function prepareRelease(
  state: ReleaseState,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<NewRelease | undefined> {
  requireLastTagsMatchRemote(state);
  const packages = choices.generate ? await draftNewCommits(state, choices, reporter) : state.packages;
  if (!packages) {
    warnOfSkippedRelease(state, undefined, reporter);
    return undefined;
  }

  const ledgers = await readPackageLedgers(state, choices, reporter);
  const { version, tag } = findVersionAndFreeTag({ ...state, packages }, ledgers, choices, reporter);
  if (choices.tag !== false) requireReleaseBranch(state, choices.branch, undefined, reporter);
  await requireBranchCanBePushed(state);
  if (choices.version === undefined && choices.tag === false)
    await requireNoUnmergedRelease(state, version, choices.branch);
  warnOfSkippedRelease(state, version, reporter);
  return { packages, ledgers, version, tag, edited: findEditedChangelogs(state, version) };
}

function findErrorsInWorkTree({ repository }: ReleaseState, release: NewRelease, commit?: NewCommit): InputError[] {
  const readPaths = new Set([...(commit?.paths ?? []), ...listPackagePaths(repository, release.packages)]);
  const mustBeCommitted = [...readPaths].filter((path) => !release.edited.paths.includes(path));
  return findUncommittedErrors(repository, mustBeCommitted);
}

/** It stops for problems that no edit can fix, so that the user learns of those first. The sections are not checked yet. */
export async function findSectionsOfNewRelease(
  state: ReleaseState,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<SectionsToEdit | undefined> {
  const release = await prepareRelease(state, choices, reporter);
  if (!release) return undefined;
  stopForErrors(findErrorsInWorkTree(state, release), reporter);
  return { version: release.version, packages: addMissingSections(state, release) };
}

export async function planNewCommit(
  state: ReleaseState,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<ReleasePlan> {
  const { repository, destination, checkout } = state;
  const release = await prepareRelease(state, choices, reporter);
  if (!release)
    return { kind: 'nothing', summary: 'Nothing to release: no commit is new, and no pending section has an entry.' };
  const { packages, ledgers, version, tag } = release;

  const changes = planChanges(state, release, choices, reporter);
  const commit = planCommit(state, release, changes, choices);
  const scope: ReleaseScope = {
    packageNames: packages.map(({ manifest }) => manifest.name),
    isWhole: state.isWholeRepository,
  };
  const request = { version, tag: tag?.name, scope };
  const gateErrors = findErrorsInPlan(repository, checkout.head, changes, request, reporter);
  stopForErrors([...gateErrors, ...findErrorsInWorkTree(state, release, commit)], reporter);

  if (!choices.generate) checkForUnlistedCommits(state, version, ledgers, choices, reporter);
  reportChangesOutsidePackages(ledgers, reporter);
  const entries = packages.reduce((sum, { layout }) => sum + countEntries(releasedContent(layout, version)), 0);
  if (entries === 0) warnOfEmptyRelease(version, ledgers, reporter);
  const packagesWithoutEntry = warnOfMissingEntries({ ...state, packages }, version, entries, reporter);

  const common = {
    version,
    scope,
    changes,
    commit,
    packagesWithoutEntry,
    editedPaths: release.edited.paths,
    previousVersion: tryOrUndefined(() => commonVersion(packages)),
    packages,
  };
  if (choices.tag === false || !tag)
    return { ...common, kind: 'commit', tag: tag?.name, summary: pullRequestSummary(state, version) };
  return {
    ...common,
    kind: 'commit-and-tag',
    tag: tag.name,
    newTag: fetchTagKind(state, tag.previous, choices),
    push: destination,
    summary: destination
      ? `Released ${tag.name}. The next step is bloom-release.`
      : `Committed and tagged ${tag.name}. ${HOW_TO_PUSH_LATER}`,
  };
}
