/** What a release will do, as plain data. Nothing is written until the whole plan is made. */
import {
  commitCommands,
  createTagCommand,
  deleteTagCommand,
  pushCommand,
  type GitCommand,
  type NewCommit,
  type NewTag,
} from '../git/write-commands';
import { findDistroOfBranch } from '../history/branches';
import { shortId } from '../history/commits';
import { plural } from '../text/strings';
import { chooseCommitMessage } from './choose/commit-message';
import { targetBranch } from './choose/destination';
import { chooseNewTag } from './choose/tag-kind';
import { listJoiningPackages } from './choose/version';
import { isEmptyRelease, listPackagesWithoutSection } from './entries';
import type { CommitFacts, Facts, PublishedTag } from './facts';
import { findStop, note, type Problem } from './guards/guard';
import { findProblems } from './guards/registry';
import { keepsCompatibility } from './request';
import { findCloneTag } from './tags';

/** The steps that change the repository. The tag is pushed after them, if `facts.push` says where to. */
export interface Steps {
  facts: CommitFacts;
  commit?: NewCommit;
  newTag?: NewTag;
  /** A tag that was never pushed goes when its release turns into a pull request. */
  tagToDelete?: string;
  /** How many packages have no entry. If any, the release needs a yes, and cannot go on by default. */
  packagesWithoutEntry: number;
}

export interface Plan {
  /** These are set if there is a release, also one that needs no more work. */
  version?: string;
  tag?: string;
  steps?: Steps;
  /** The packages whose `compatibility` attribute the user has to be asked about first, each with its question. */
  questions?: { name: string; question: string }[];
  /** For a person: what was done, and what comes next. */
  summary: string;
}

const HOW_TO_PUSH_LATER = 'To push it, run the same command without --no-push. Then run bloom-release.';

/** The git commands that a plan runs, in order. */
export function listGitCommands({ facts: { tag, push }, commit, newTag, tagToDelete }: Steps): GitCommand[] {
  return [
    ...(tagToDelete ? [deleteTagCommand(tagToDelete)] : []),
    ...(commit ? commitCommands(commit) : []),
    ...(tag && newTag ? [createTagCommand(tag, newTag)] : []),
    ...(tag && push ? [pushCommand(push, tag)] : []),
  ];
}

function summarizePublished({ name, commit, isInHead, differences, otherFileCount }: PublishedTag): string {
  if (differences.length > 0)
    return `${name} is tagged already, so nothing was done. The warning above says how it differs from this branch.`;
  if (isInHead) return `${name} is released already.`;
  if (otherFileCount === 0)
    return `${name} is released already. Its commit has the same files as HEAD, but is not known to be on this branch.`;
  return `${name} is on the remote already, with the same sections, so nothing was done. Its commit ${shortId(commit)} is not known to be on this branch, and differs from HEAD in ${plural(otherFileCount, 'file')}. If this branch needs a release of its own, give it a higher version.`;
}

/** rosdistro knows nearly nine in ten repositories by the last part of their address. */
function describeNextStep(facts: CommitFacts): string {
  const { request, clone, push } = facts;
  const distro = findDistroOfBranch(request.branch ?? targetBranch(facts));
  if (distro === undefined) return 'The next step is bloom-release.';
  const url = push && (clone.remoteUrls.get(push.remote) ?? push.remote);
  const name = /(?:^|[/:])(\w[\w.-]*?)(?:\.git)?\/?$/.exec(url ?? '')?.[1] ?? 'NAME';
  return `The next step is:\nbloom-release --rosdistro ${distro} --track ${distro} ${name}`;
}

function summarize({ facts, newTag }: Steps): string {
  const { route, packages, isWholeRepository, existing, version, tag } = facts;
  if (route.upTo === 'commit') {
    const path = isWholeRepository ? '' : ` ${packages.length > 1 ? 'PATH' : packages[0]?.files.folder}`;
    return `Committed ${version}. Push this branch and open a pull request. After the merge, run "rep132 release --finish${path}".`;
  }
  if (route.upTo === 'push')
    return `Released ${tag}${existing ? ` at ${shortId(existing.commit)}` : ''}. ${describeNextStep(facts)}`;
  if (!existing) return `Committed and tagged ${tag}. ${HOW_TO_PUSH_LATER}`;
  return `${newTag ? `Tagged ${shortId(existing.commit)} as ${tag}` : `${tag} is committed and tagged already`}. ${HOW_TO_PUSH_LATER}`;
}

function summarizeNothing({ outsideCount = 0 }: Facts): string {
  const anyway = 'To release anyway, run the same command without --generate.';
  if (outsideCount === 0) return `Nothing to release: no commit is new, and no pending section has an entry. ${anyway}`;
  return `Nothing to release: no commit is new in a package, and no pending section has an entry. ${plural(outsideCount, 'commit')} changed no package. "rep132 status --all" lists such commits, and generate.includePaths in .rep132.json gives them to a package. ${anyway}`;
}

function countPackagesWithoutEntry(facts: CommitFacts): number {
  const { route, released, existing } = facts;
  if (route.kind === 'new')
    return (
      isEmptyRelease(facts) ? released.filter(({ config }) => !config.ignored) : listPackagesWithoutSection(facts)
    ).length;
  // A pull request was reviewed, and a tag that stays in its place was agreed to.
  const isAgreed = !existing || route.kind === 'finish' || findCloneTag(facts, facts.tag)?.commit === existing.commit;
  return !isAgreed && isEmptyRelease(facts) ? existing.packages.length : 0;
}

function planSteps(facts: CommitFacts): Steps {
  const { request, route, packages, newCommit, publishedTags } = facts;
  const signoff = request.signoff ?? packages[0]?.config.release.signoff ?? false;
  const { paths = [], created = [] } = newCommit ?? {};
  const ownTag = findCloneTag(facts, route.unpushedTag)?.name;
  return {
    facts,
    commit: paths.length > 0 ? { message: chooseCommitMessage(facts), signoff, paths, created } : undefined,
    newTag: route.upTo === 'commit' ? undefined : chooseNewTag(facts),
    tagToDelete: route.upTo === 'commit' && ownTag && !publishedTags?.has(ownTag) ? ownTag : undefined,
    packagesWithoutEntry: countPackagesWithoutEntry(facts),
  };
}

function listCompatibilityQuestions({ request, newCommit, packages, version }: CommitFacts): Plan['questions'] {
  return (newCommit && request.canAsk ? packages : [])
    .filter(
      ({ manifest }) => !keepsCompatibility(request, manifest) && !request.compatibilityAnswers.has(manifest.name),
    )
    .map(({ manifest: { name, compatibility } }) => ({
      name,
      question: `Is ${name} ${version} still compatible with ${compatibility}?`,
    }));
}

function listNotes({ request, route, newCommit, existing, packages, entries, version }: CommitFacts): Problem[] {
  const changed = newCommit ? packages.filter(({ manifest }) => !keepsCompatibility(request, manifest)) : [];
  const notes = changed.map(
    ({ manifestPath }) => `${manifestPath}: the compatibility attribute is removed. --keep-compatibility keeps it.`,
  );
  const joining = newCommit ? listJoiningPackages(packages) : [];
  const names = joining.map(({ manifest }) => `${manifest.name} (${manifest.version})`);
  if (names.length > 0) notes.push(`Joining the other packages at ${version}: ${names.join(', ')}.`);
  // Commits outside all packages are mostly for CI and docs, so they are only counted.
  if (entries?.outsideCount)
    notes.push(
      `${plural(entries.outsideCount, 'commit')} changed no package. "rep132 status --all" lists such commits.`,
    );
  const drafting = request.generate ? ' Its sections are stamped, so --generate drafts nothing.' : '';
  if (existing && route.kind === 'resume')
    notes.push(`Resuming ${version}, which is committed, but whose tag is not pushed.${drafting}`);
  return notes.flatMap(note);
}

/** There is no plan if a guard stops the release. That error is then the last of `problems`. */
export function planRelease(facts: Facts): { plan?: Plan; problems: Problem[] } {
  const problems = [...facts.messages, ...findProblems(facts)];
  if (findStop(problems)) return { problems };
  if (!('findings' in facts)) {
    if ('version' in facts && facts.published)
      return {
        plan: { version: facts.version, tag: facts.tag, summary: summarizePublished(facts.published) },
        problems,
      };
    const summary =
      facts.route.kind === 'new'
        ? summarizeNothing(facts)
        : 'No changelog has a stamped section for the version in package.xml, so there is nothing to tag.';
    return { plan: { summary }, problems };
  }
  const steps = planSteps(facts);
  const plan = { version: facts.version, tag: facts.tag, summary: summarize(steps) };
  if (listGitCommands(steps).length === 0) return { plan, problems };
  return {
    plan: { ...plan, steps, questions: listCompatibilityQuestions(facts) },
    problems: [...problems, ...listNotes(facts)],
  };
}
