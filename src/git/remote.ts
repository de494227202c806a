/** Asks a remote what it has now. */
import { GitError, RunError } from '../text/errors';
import type { GitConfig } from './config';
import { fetchObjects } from './objects';
import type { TagRef } from './refs';
import { describeRemote, withoutCredentials } from './remote-name';
import { askGit, git, runGit } from './run';
import { ignoringUserSettings } from './user-settings';

export interface RemoteRefs {
  /** Its name or its URL, as git takes it. */
  address: string;
  tags: TagRef[];
  /** The commit of each branch. */
  branches: Map<string, string>;
  defaultBranch: string | undefined;
}

function parseRemoteRefs(address: string, output: string): RemoteRefs {
  const rows = output.split('\n').map((line) => line.split('\t'));
  const ids = new Map(rows.map(([id = '', ref = '']) => [ref, id]));
  const refsIn = (folder: string): [string, string][] =>
    [...ids].flatMap(([ref, id]) =>
      ref.startsWith(folder) && !ref.endsWith('^{}') ? [[ref.slice(folder.length), id]] : [],
    );
  const tags = refsIn('refs/tags/').map(([name, id]): TagRef => {
    // An annotated tag has a second row, with the commit that it points to.
    const taggedCommit = ids.get(`refs/tags/${name}^{}`);
    return { name, commit: taggedCommit ?? id, object: taggedCommit && id, date: '', reached: false };
  });
  const head = rows.find(([id, ref]) => ref === 'HEAD' && id?.startsWith('ref: '))?.[0];
  const defaultBranch = head?.replace('ref: refs/heads/', '');
  return { address, tags, branches: new Map(refsIn('refs/heads/')), defaultBranch };
}

/** The one reader of `git ls-remote`. */
export function listRemoteRefs(root: string, address: string): RemoteRefs {
  const args = ['ls-remote', '--symref', '--', address, 'HEAD', 'refs/heads/*', 'refs/tags/*'];
  const { ok, output, errorText } = runGit(root, args);
  if (ok) return parseRemoteRefs(address, output.toString());
  throw new RunError(
    `the remote "${describeRemote(address)}" cannot be reached. Check the connection and your access, or use --no-push.\n${errorText}`,
  );
}

/** The URLs of a remote, after git has applied `insteadOf`. There are none if `remote` is a URL itself. */
function readUrls(root: string, remote: string): { fetchUrl: string | undefined; pushUrls: string[] } {
  const rows = [...git(root, ['remote', '--verbose']).matchAll(/^(.+?)\t(.+) \((fetch|push)\)/gm)];
  const urlsFor = (direction: string): string[] =>
    rows.flatMap(([, name, url = '', usedFor]) => (name === remote && usedFor === direction ? [url] : []));
  return { fetchUrl: urlsFor('fetch')[0], pushUrls: urlsFor('push') };
}

/** The URLs that a push to `remote` goes to, without their passwords. It is empty if `remote` is a URL itself. */
export function readPushUrlsToShow(root: string, remote: string): string[] {
  return readUrls(root, remote).pushUrls.map(withoutCredentials);
}

/** git has three ways to push elsewhere than it fetches: a second `url`, a `pushurl`, and `pushInsteadOf`. */
function pushesWhereItFetches(remote: string, config: GitConfig): boolean {
  const hasPushSetting = [...config.keys()].some((name) => /\.(?:pushurl|pushinsteadof)$/.test(name));
  return config.get(`remote.${remote}.url`)?.length === 1 && !hasPushSetting;
}

/** The URLs that a push to `remote` goes to. If it pushes where it fetches from, that is just `remote` itself. */
export function readPushUrls(root: string, remote: string, config: GitConfig): string[] {
  if (pushesWhereItFetches(remote, config)) return [remote];
  const { fetchUrl, pushUrls } = readUrls(root, remote);
  return pushUrls.every((url) => url === fetchUrl) ? [remote] : pushUrls;
}

/**
 * Fetches a remote's `ref` unless the clone has the object `id`. No local ref changes. It returns whether the clone has
 * the object then, which it may not if the ref has moved. It throws if the fetch fails.
 */
export function fetchObject(root: string, { address }: RemoteRefs, ref: string, id: string): boolean {
  const testForObject = ['cat-file', '-e', id];
  if (runGit(root, testForObject).ok) return true;
  const { ok, errorText } = fetchObjects(root, ['--refmap=', '--', address, ref]);
  if (ok) return askGit(root, testForObject) !== undefined;
  throw new GitError(
    `${ref} is needed from the remote, and could not be fetched. Run "git fetch --tags", then run this again. git says:\n${errorText}`,
  );
}

/** What `git push` with no arguments would do, or else git's reason for refusing. */
export type PlannedPush = { refs: { from: string; to: string }[] } | { refusal: string };

/** Asks git, and the remote, what a plain `git push` would update. It sends nothing and runs no hook. */
export function readPlannedPush(root: string): PlannedPush {
  const args = [...ignoringUserSettings('push'), '--dry-run', '--porcelain', '--no-verify', '--recurse-submodules=no'];
  const { ok, output, errorText } = runGit(root, args);
  // Each ref has a line "FLAG\tFROM:TO\tSUMMARY", also one that is up to date or would be rejected.
  const refs = [...output.toString().matchAll(/^.\t([^\t:]*):([^\t]+)\t/gm)].map(([, from = '', to = '']) => ({
    from,
    to,
  }));
  return ok || refs.length > 0 ? { refs } : { refusal: errorText };
}
