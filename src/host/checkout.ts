/** The state of a git work tree and of its upstream, as far as a release depends on it. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, RunError } from '../text/errors';
import { commitOf, git, requireHead, runGit, tryGit } from './git';
import { writeFiles, type Undo } from './write';

export interface Upstream {
  remote: string;
  /** The branch on the remote, such as `refs/heads/main`. */
  ref: string;
}

export interface Checkout {
  root: string;
  head: string;
  /** Such as `refs/heads/main`; nothing if HEAD is detached. */
  branch: string | undefined;
  upstream: Upstream | undefined;
  /** The folder in .git that belongs to this work tree. */
  gitFolder: string;
}

export function readCheckout(root: string): Checkout {
  const head = requireHead(root);
  const gitFolder = resolve(root, git(root, ['rev-parse', '--git-dir']).trim());
  if (
    ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply'].some((name) =>
      existsSync(resolve(gitFolder, name)),
    )
  ) {
    throw new InputError('a merge, rebase or cherry-pick is under way. Finish or abort it first.');
  }
  const branch = tryGit(root, ['symbolic-ref', '--quiet', 'HEAD']);
  const [remote, ref] = branch
    ? git(root, ['for-each-ref', '--format=%(upstream:remotename) %(upstream:remoteref)', branch]).trim().split(' ')
    : [];
  return { root, head, branch, gitFolder, upstream: remote && ref && remote !== '.' ? { remote, ref } : undefined };
}

/** Those of `paths`, from the root, that are changed, staged, untracked or ignored. */
export function uncommitted(root: string, paths: string[]): string[] {
  const status = [
    '--no-optional-locks',
    '--literal-pathspecs',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=all',
    '--ignored',
  ];
  return git(root, [...status, '--', ...paths])
    .split('\0')
    .filter(Boolean)
    .map((entry) => entry.slice(3));
}

/** The commits that the remote has now for the branch and for the tag. */
export function askRemote(root: string, { remote, ref }: Upstream, tag: string): { branch?: string; tag?: string } {
  const { ok, output, complaint } = runGit(root, [
    'ls-remote',
    '--',
    remote,
    ref,
    `refs/tags/${tag}`,
    `refs/tags/${tag}^{}`,
  ]);
  if (!ok)
    throw new RunError(
      `the remote "${remote}" cannot be reached. Check the connection and your access, or use --no-push.\n${complaint}`,
    );
  const ids = new Map(
    output
      .toString()
      .split('\n')
      .map((line) => [line.split('\t')[1], line.split('\t')[0]]),
  );
  return { branch: ids.get(ref), tag: ids.get(`refs/tags/${tag}^{}`) ?? ids.get(`refs/tags/${tag}`) };
}

/** Remembers the branch, the index and one tag. The result puts them back. */
export function saveRefsAndIndex({ root, head, gitFolder }: Checkout, tag: string): Undo {
  const index = resolve(gitFolder, 'index');
  const bytes = readFileSync(index);
  const tagRef = `refs/tags/${tag}`;
  const tagged = tryGit(root, ['rev-parse', '--verify', '--quiet', tagRef]);
  return () => {
    if (commitOf(root, 'HEAD') !== head) git(root, ['update-ref', '-m', 'rep132: undo release', 'HEAD', head]);
    if (tryGit(root, ['rev-parse', '--verify', '--quiet', tagRef]) !== tagged)
      git(root, tagged ? ['update-ref', tagRef, tagged] : ['update-ref', '-d', tagRef]);
    writeFiles([{ path: index, bytes }]);
  };
}

/** A release that is not pushed yet. It is stored in .git as one line, `VERSION TAG`, whose form must stay. */
export interface Unpushed {
  version: string;
  tag: string;
}

function unpushedFile({ gitFolder }: Checkout): string {
  return resolve(gitFolder, 'REP132_UNPUSHED');
}

export function readUnpushed(checkout: Checkout): Unpushed | undefined {
  const file = unpushedFile(checkout);
  const [version, tag] = existsSync(file) ? readFileSync(file, 'utf8').trim().split(' ') : [];
  return version && tag ? { version, tag } : undefined;
}

export function recordUnpushed(checkout: Checkout, { version, tag }: Unpushed): Undo {
  return writeFiles([{ path: unpushedFile(checkout), bytes: Buffer.from(`${version} ${tag}\n`) }]);
}

export function clearUnpushed(checkout: Checkout): void {
  rmSync(unpushedFile(checkout), { force: true });
}
