/** Finds where a release is pushed. git itself is asked where `git push` would send the branch. */
import { readFlagSetting } from '../../git/config';
import { readPlannedPush } from '../../git/remote';
import type { Repository } from '../../history/load/repository';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';

function readSetting(repository: Repository, name: string): string | undefined {
  return repository.readGitConfig().get(name)?.at(-1);
}

/** The remote that a branch, or a detached HEAD, fetches from. A branch that follows another local one has none. */
export function findFetchRemote(repository: Repository, branch: string | undefined): string | undefined {
  const remotes = [...repository.readRemoteUrls().keys()];
  const ofBranch = branch === undefined ? undefined : readSetting(repository, `branch.${branch}.remote`);
  const remote = ofBranch ?? (remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin'));
  return remote === '.' ? undefined : remote;
}

/** git's dry run names only a URL, and a tag can be pushed with no branch, so the remote's name comes from the settings. */
export function findPushRemote(repository: Repository, branch: string | undefined): string | undefined {
  const ofBranch = branch === undefined ? undefined : readSetting(repository, `branch.${branch}.pushremote`);
  const remote = ofBranch ?? readSetting(repository, 'remote.pushdefault') ?? findFetchRemote(repository, branch);
  return remote === '.' ? undefined : remote;
}

function requireNoMirror(repository: Repository, remote: string): void {
  const setting = `remote.${remote}.mirror`;
  if (!readFlagSetting(repository.root, setting, repository.readGitConfig())) return;
  throw new InputError(
    `"${remote}" is set up as a mirror, so git cannot push a single tag to it. Run "git config ${setting} false", or use --no-push.`,
  );
}

export function requirePushRemote(repository: Repository, branch: string | undefined, pushesBranch: boolean): string {
  if (pushesBranch && branch === undefined)
    throw new InputError(
      'HEAD is detached, so there is no branch to push. Switch to the one that you want to release, or use --no-push.',
    );
  if (readSetting(repository, 'push.recursesubmodules') === 'only')
    throw new InputError(
      'git is set to push only submodules, so the release would not be pushed. Run "git config push.recurseSubmodules check".',
    );
  const remote = findPushRemote(repository, branch);
  if (remote !== undefined) {
    requireNoMirror(repository, remote);
    return remote;
  }
  throw new InputError(
    pushesBranch && repository.readRemoteUrls().size > 0
      ? `this branch has no upstream to push to. Run "git push -u origin ${branch}", or use --no-push.`
      : 'there is no remote to push the tag to. Add one as "origin", or use --no-push.',
  );
}

function adviceForUnpushedBranch(branch: string, remote: string, upstream: string | undefined): string {
  if (upstream === undefined) return `Run "git push -u ${remote} ${branch}", or use --no-push.`;
  if (upstream === `refs/heads/${branch}`) return 'Make "git push" work, or use --no-push.';
  return `Release from ${upstream.replace('refs/heads/', '')}, use --no-tag for a pull request, or use --no-push.`;
}

/** The ref on the remote that `git push` would update with this branch. It throws if git would not push the branch. */
export function findBranchToPush(
  repository: Repository,
  branch: string,
  remote: string,
  dryRun: boolean,
  reporter: Reporter,
): string {
  const ownRef = `refs/heads/${branch}`;
  const upstream = readSetting(repository, `branch.${branch}.merge`);
  const advice = adviceForUnpushedBranch(branch, remote, upstream);
  const planned = readPlannedPush(repository.root);
  if ('refusal' in planned) {
    const message = `"git push" would fail on this branch. ${advice} git says:\n${planned.refusal}`;
    // Someone who may only read the remote can still see the plan.
    if (!dryRun || upstream !== ownRef) throw new InputError(message);
    reporter.warn(undefined, { message });
    return ownRef;
  }

  const targets = planned.refs.filter(({ from }) => from === ownRef || from === 'HEAD').map(({ to }) => to);
  const target = targets.find((ref) => ref.startsWith('refs/heads/'));
  if (target !== undefined) return target;
  throw new InputError(
    targets.length === 0
      ? `"git push" would not push the branch ${branch}. ${advice}`
      : `"git push" sends this branch to ${targets[0]}, which is not a branch. Use --no-tag for a review, or use --no-push.`,
  );
}
