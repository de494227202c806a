/** Finds where a release is pushed. git itself is asked where `git push` would send the branch. */
import type { PlannedPush } from '../../git/remote';
import type { Clone, RemoteFacts } from '../facts';

/** A setting of the checked-out branch, such as `remote` or `merge`. */
export function findBranchSetting({ settings, branch }: Clone, name: string): string | undefined {
  return branch === undefined ? undefined : settings.get(`branch.${branch}.${name}`)?.at(-1);
}

/** The remote that the branch, or a detached HEAD, fetches from. A branch that follows another local one has none. */
export function findFetchRemote(clone: Clone): string | undefined {
  const remotes = [...clone.remoteUrls.keys()];
  const usual = remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin');
  const remote = findBranchSetting(clone, 'remote') ?? usual;
  return remote === '.' ? undefined : remote;
}

/** git's dry run names only a URL, and a tag can be pushed with no branch, so the remote's name comes from the settings. */
export function findPushRemote(clone: Clone): string | undefined {
  const remote =
    findBranchSetting(clone, 'pushremote') ??
    clone.settings.get('remote.pushdefault')?.at(-1) ??
    findFetchRemote(clone);
  return remote === '.' ? undefined : remote;
}

/** The refs on the remote that `git push` would update with the checked-out branch. */
export function listPushedRefs({ branch }: Clone, planned: PlannedPush): string[] {
  if ('refusal' in planned) return [];
  return planned.refs.filter(({ from }) => from === `refs/heads/${branch}` || from === 'HEAD').map(({ to }) => to);
}

export function branchName(ref: string): string {
  return ref.replace('refs/heads/', '');
}

/** The branch on the remote that the release is pushed to. If no branch is pushed, it is the checked-out one. */
export function targetBranch({ push, clone }: Pick<RemoteFacts, 'push' | 'clone'>): string | undefined {
  return push?.ref === undefined ? clone.branch : branchName(push.ref);
}
