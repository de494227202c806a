/** Finds the route of a release, and plans it: a direct release, a pull request, resuming, or finishing. */
import { formatHeadingDate } from '../../changelog/timestamp';
import { isAncestor, requireCommit, resolveCommit } from '../../git/commits';
import { listChangedFiles, type Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import type { Reporter } from '../../host/reporter';
import { isManifestOrChangelogPath } from '../../manifest/file-names';
import { InputError } from '../../text/errors';
import { lastPathPart } from '../../text/folders';
import { nameFirstFew } from '../../text/strings';
import { isVersionFile } from '../../version-files/build-files';
import { findWaitingRelease, stampedVersion, type WaitingRelease } from '../choose/route';
import { findContradiction } from '../contradiction';
import { describeStepsAfterBackup } from '../drop-commits';
import type { SectionsToEdit } from '../edit-file';
import type { ReleaseChoices } from '../request';
import { pullRequestSummary, type ReleasePlan } from '../plan';
import { findReleaseSection } from '../stamp';
import { collectRouteEvidence, findRemoteTag, type ReleaseState } from '../state';
import { loadCommitContents, toEditablePackage } from './committed-packages';
import { stopForErrors } from './gate';
import { planExistingCommit, type ExistingRelease } from './plan-existing-commit';
import { findSectionsOfNewRelease, planNewCommit, releaseCommitMessage } from './plan-new-commit';
import { requireTagOnAllUrlsOrNone } from './push-urls';
import { ReleaseCommitSearch } from './release-commit';
import { readReleaseDate } from './stamps';
import { findUncommittedErrors, listPackagePaths } from './uncommitted';

function releaseInWorkTree({ packages }: ReleaseState, waiting: WaitingRelease): ExistingRelease {
  return { ...waiting, packages: packages.filter(({ manifest }) => manifest.version === waiting.version) };
}

/** For `--commit`: the release that this commit holds, which can be an earlier one than the work tree's. */
function loadReleaseInCommit({ repository, packages, unpushed }: ReleaseState, revision: string): ExistingRelease {
  const chosenCommit = requireCommit(repository.root, revision);
  const names = new Set(packages.map(({ manifest }) => manifest.name));
  const inCommit = loadCommitContents(repository, chosenCommit)
    .packages.flatMap((pkg) => toEditablePackage(pkg) ?? [])
    .filter(({ manifest }) => names.has(manifest.name));
  const isUnpushed = inCommit.some(({ manifest }) => manifest.version === unpushed?.version);
  const version = isUnpushed ? unpushed?.version : stampedVersion(inCommit);
  if (version === undefined)
    throw new InputError(
      `${shortId(chosenCommit)} holds no release: no changelog has a stamped section for the version in package.xml. Give --commit the release commit, or a later one.`,
    );
  const released = inCommit.filter(({ manifest }) => manifest.version === version);
  return { version, chosenCommit, packages: released, unpushedTag: isUnpushed ? unpushed?.tag : undefined };
}

/** The commands that take back a release which was not pushed. */
function describeStartingOver(
  { repository, checkout, remotes }: ReleaseState,
  tag: string | undefined,
  commit: Commit,
): string {
  const { root, head } = checkout;
  const remoteTips = remotes.flatMap(({ branches }) => [...branches.values()]);
  const mayDrop = commit.id === head && !remoteTips.some((tip) => isAncestor(root, head, tip));
  const mainline = commit.parents.length > 1 ? '-m 1 ' : '';
  const steps = [
    ...(tag !== undefined && resolveCommit(root, `refs/tags/${tag}`) ? [`git tag -d ${tag}`] : []),
    mayDrop ? 'git reset --keep HEAD^' : `git revert --no-edit ${mainline}${shortId(commit.id)}`,
  ];
  return describeStepsAfterBackup(head, repository.readRefs().branches, steps);
}

/** A release commit can have other work in it, for example after `git commit --amend`. Starting over removes that too. */
function describeOtherWork(root: string, { id, parents: [parent] }: Commit): string {
  const isReleaseFile = (path: string): boolean => isManifestOrChangelogPath(path) || isVersionFile(lastPathPart(path));
  const files = parent ? listChangedFiles(root, parent, id).filter((path) => !isReleaseFile(path)) : [];
  if (files.length === 0) return '';
  return ` That also takes back the changes of the release commit to ${nameFirstFew(files)}. The backup branch keeps them.`;
}

/** Resuming makes no new commit, so an option that asks for another one cannot be followed. */
async function requireNoContradiction(
  state: ReleaseState,
  release: ExistingRelease,
  choices: ReleaseChoices,
): Promise<void> {
  const { version, packages, unpushedTag, chosenCommit } = release;
  const { bump, date, message, signoff } = choices;
  if ([bump, choices.version, date, message, signoff].every((option) => option === undefined)) return;
  const tag = unpushedTag ?? collectRouteEvidence(state).tags.find((each) => each.version === version)?.name;
  if (tag !== undefined && findRemoteTag(state, tag)) return;

  const commit = await new ReleaseCommitSearch(state.repository, packages, version).findStamping(
    chosenCommit ?? state.checkout.head,
  );
  const [timestamp] = packages.flatMap(
    ({ layout }) => findReleaseSection(layout, version)?.heading.date?.timestamp ?? [],
  );
  const contradiction = findContradiction(
    {
      version,
      commit,
      date: timestamp && formatHeadingDate(timestamp),
      requestedDate: date === undefined ? undefined : readReleaseDate(date),
      requestedMessage: message === undefined ? undefined : releaseCommitMessage(state, version, tag, message),
    },
    choices,
  );
  if (contradiction === undefined) return;
  throw new InputError(
    `${version} is committed and not pushed yet, but ${contradiction}. Leave that option out to go on with ${version}. To start over, run ${describeStartingOver(state, tag, commit)}.${describeOtherWork(state.checkout.root, commit)} If you edited entries for this release, copy them from the backup branch.`,
  );
}

/** For `--no-tag` on a waiting release: its commit stays, and a tag that was never pushed goes. */
function planTurnToPullRequest(state: ReleaseState, release: ExistingRelease, reporter: Reporter): ReleasePlan {
  const { version, packages, unpushedTag: tag } = release;
  stopForErrors(findUncommittedErrors(state.repository, listPackagePaths(state.repository, packages)), reporter);
  const summary = pullRequestSummary(state, version);
  const hasLocalTag =
    tag !== undefined && !findRemoteTag(state, tag) && resolveCommit(state.checkout.root, `refs/tags/${tag}`);
  if (!hasLocalTag) return { kind: 'nothing', version, tag, summary };
  return { kind: 'delete-tag', version, tag, previousVersion: undefined, packages, summary };
}

async function planResume(
  state: ReleaseState,
  release: ExistingRelease,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<ReleasePlan> {
  await requireNoContradiction(state, release, choices);
  if (choices.tag === false) return planTurnToPullRequest(state, release, reporter);
  const plan = await planExistingCommit(state, release, choices, reporter);
  if (plan.kind === 'nothing') return plan;
  const drafting = choices.generate ? ' Its sections are stamped, so --generate drafts nothing.' : '';
  reporter.note(`Resuming ${release.version}, which is committed, but whose tag is not pushed.${drafting}`);
  return plan;
}

async function planFinish(state: ReleaseState, choices: ReleaseChoices, reporter: Reporter): Promise<ReleasePlan> {
  if (choices.commit !== undefined) {
    const release = { ...loadReleaseInCommit(state, choices.commit), unpushedTag: undefined };
    return planExistingCommit(state, release, choices, reporter);
  }
  const version = stampedVersion(state.packages);
  if (version !== undefined) return planExistingCommit(state, releaseInWorkTree(state, { version }), choices, reporter);
  return {
    kind: 'nothing',
    summary: 'No changelog has a stamped section for the version in package.xml, so there is nothing to tag.',
  };
}

/** The sections of the next release. It is `undefined` if that is committed already, or if there is nothing to release. */
export async function findSectionsToEdit(
  state: ReleaseState,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<SectionsToEdit | undefined> {
  if (choices.finish || choices.commit !== undefined) return undefined;
  if (findWaitingRelease(collectRouteEvidence(state), choices)) return undefined;
  return findSectionsOfNewRelease(state, choices, reporter);
}

export function planRelease(state: ReleaseState, choices: ReleaseChoices, reporter: Reporter): Promise<ReleasePlan> {
  if (state.unpushed) requireTagOnAllUrlsOrNone(state, state.unpushed.tag);
  if (choices.finish) return planFinish(state, choices, reporter);
  if (choices.commit !== undefined)
    return planResume(state, loadReleaseInCommit(state, choices.commit), choices, reporter);
  const waiting = findWaitingRelease(collectRouteEvidence(state), choices);
  if (waiting) return planResume(state, releaseInWorkTree(state, waiting), choices, reporter);
  return planNewCommit(state, choices, reporter);
}
