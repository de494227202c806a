/** Plans the rest of a release whose commit exists: after a pull request, or after a push that failed. */
import { versionKey } from '../changelog/version';
import { askRemote, type Checkout, type Upstream } from '../host/checkout';
import { commitOf, isAncestor, isShallow } from '../host/git';
import { readHistory } from '../host/log';
import { pathFrom, realPath } from '../host/paths';
import { trailsOf } from '../history/trail';
import { InputError, RunError } from '../text/errors';
import type { Editable } from '../workspace/editable';
import { pushStep, tagStep, type ReleasePlan } from './release-steps';

/** The newest commit that set `version`, or that has the message of its release commit. None if the packages only started out at it. */
async function releaseCommit(
  { root, head }: Checkout,
  packages: Editable[],
  version: string,
  tag: string,
): Promise<string | undefined> {
  const history = await readHistory(root, [head, '--', ':(glob)**/package.xml', ':(glob)**/CHANGELOG.rst']);
  const trails = trailsOf(
    history,
    packages.map(({ manifest, files }) => ({ name: manifest.name, folder: pathFrom(root, realPath(files.folder)) })),
  );
  const changes = trails.flatMap(
    ({ versions }) => versions.find((change) => change.version === versionKey(version)) ?? [],
  );
  const bumps = changes.filter(({ created }) => !created);
  const ids = new Set((bumps.length > 0 ? bumps : changes).map(({ commit }) => commit.id));
  const commit = [...history.commits.values()].find(({ id, message }) => ids.has(id) || message.trim() === tag);
  if (!commit) throw new InputError(`no commit sets version ${version}. Commit it, or run "rep132 release".`);
  if (commit.parents.length === 0 && isShallow(root)) {
    throw new RunError(
      `this clone is too shallow to show which commit set ${version}. Run "git fetch --unshallow", or check out with fetch-depth: 0.`,
    );
  }
  const listed = packages.some(({ layout }) => layout?.releases.some(({ heading }) => heading.version === version));
  return bumps.length > 0 || listed ? commit.id : undefined;
}

export function requireUpToDate(
  { root, head }: Checkout,
  { remote }: Upstream,
  remoteBranch: string | undefined,
): void {
  if (remoteBranch === undefined || isAncestor(root, remoteBranch, head)) return;
  throw new InputError(
    `the branch on "${remote}" has commits that this one lacks, so the push would be rejected. Pull, then run this again.`,
  );
}

export interface Finishing {
  version: string;
  tag: string;
  /** Nothing for `--no-push`. */
  upstream: Upstream | undefined;
  /** The commit is not on the remote yet, so the branch is pushed with the tag. */
  resume: boolean;
}

export async function planFinish(
  checkout: Checkout,
  packages: Editable[],
  { version, tag, upstream, resume }: Finishing,
): Promise<ReleasePlan> {
  const { root, head } = checkout;
  const remote = upstream ? askRemote(root, upstream, tag) : {};
  const plan = { version, tag, changes: [] };
  if (remote.tag !== undefined) {
    if (isAncestor(root, remote.tag, head))
      return { ...plan, local: [], push: undefined, summary: `${tag} is released already.` };
    throw new InputError(
      `the remote has a tag ${tag} that is not on this branch. Fetch it, and release a higher version.`,
    );
  }
  // A tag that a rebase or a squash left behind was never pushed, so it can move.
  const existing = commitOf(root, `refs/tags/${tag}`);
  const kept = existing !== undefined && isAncestor(root, existing, head) ? existing : undefined;
  if (existing !== undefined && !kept && !upstream)
    throw new InputError(`the tag ${tag} exists, and is not on this branch. Delete it if it was never pushed.`);
  const commit = kept ?? (await releaseCommit(checkout, packages, version, tag));
  if (commit === undefined)
    return {
      ...plan,
      local: [],
      push: undefined,
      summary: `No commit releases ${version}, so there is nothing to tag.`,
    };
  if (upstream && resume) requireUpToDate(checkout, upstream, remote.branch);
  else if (upstream) {
    const tip = remote.branch && (commitOf(root, remote.branch) ?? commitOf(root, '@{upstream}'));
    if (!tip || !isAncestor(root, commit, tip)) {
      throw new InputError(
        `the commit that set ${version} is not on the remote branch. Merge its pull request and pull, then run this again.`,
      );
    }
  }
  return {
    ...plan,
    local: kept ? [] : [tagStep(root, tag, commit)],
    push: upstream && pushStep(upstream, tag, resume),
    summary: upstream
      ? `Released ${tag} at ${commit.slice(0, 10)}. The next step is bloom-release.`
      : `Tagged ${commit.slice(0, 10)} as ${tag}. Push the tag, then run bloom-release.`,
  };
}
