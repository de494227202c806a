/** What a remote has now. */
import { RunError } from '../text/errors';
import type { TagRef } from './refs';
import { runGit, tryGit } from './run';

export interface RemoteRefs {
  /** Its name or its URL, as git takes it. */
  address: string;
  tags: TagRef[];
  /** The commit of each branch. */
  branches: Map<string, string>;
  defaultBranch: string | undefined;
}

export function listRemoteRefs(root: string, address: string, name = address): RemoteRefs {
  const { ok, output, complaint } = runGit(root, [
    'ls-remote',
    '--symref',
    '--',
    address,
    'HEAD',
    'refs/heads/*',
    'refs/tags/*',
  ]);
  if (!ok)
    throw new RunError(
      `the remote "${name}" cannot be reached. Check the connection and your access, or use --no-push.\n${complaint}`,
    );
  const rows = output
    .toString()
    .split('\n')
    .map((line) => line.split('\t'));
  const ids = new Map(rows.map(([id = '', ref = '']) => [ref, id]));
  const below = (folder: string): [string, string][] =>
    [...ids].flatMap(([ref, id]) =>
      ref.startsWith(folder) && !ref.endsWith('^{}') ? [[ref.slice(folder.length), id]] : [],
    );
  const tags = below('refs/tags/').map(([tag, id]): TagRef => {
    const peeled = ids.get(`refs/tags/${tag}^{}`);
    return { name: tag, commit: peeled ?? id, object: peeled && id, date: '', reached: false };
  });
  const head = rows.find(([id, ref]) => ref === 'HEAD' && id?.startsWith('ref: '))?.[0];
  return {
    address,
    tags,
    branches: new Map(below('refs/heads/')),
    defaultBranch: head?.replace('ref: refs/heads/', ''),
  };
}

/** The places that a push to `remote` goes to, where they differ from the one that it fetches from. */
export function readPushUrls(root: string, remote: string): string[] {
  const urls = (...flags: string[]): string => tryGit(root, ['remote', 'get-url', ...flags, '--', remote]) ?? '';
  const pushed = urls('--push', '--all');
  return pushed === urls() ? [remote] : pushed.split('\n');
}

/** Makes sure of an object that a remote's ref points to. No ref of the clone changes. */
export function fetchObject(root: string, { address }: RemoteRefs, ref: string, id: string): boolean {
  const isHere = (): boolean => runGit(root, ['cat-file', '-e', id]).ok;
  const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--recurse-submodules=no', '--refmap='];
  return isHere() || (runGit(root, ['fetch', ...flags, '--', address, ref]).ok && isHere());
}
