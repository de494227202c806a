/** The tags and branches of a clone. */
import { throwIfError, tryOrError, UserError } from '../text/errors';
import { listAncestors, resolveCommit } from './commits';
import { withNumericOffset } from './log';
import { askGit, git, gitFailure, runGit } from './run';

export interface TagRef {
  name: string;
  commit: string;
  /** The id of the tag object, if it is annotated. */
  object?: string;
  /** ISO 8601: when an annotated tag was made, or else its commit. Empty for a tag that only a remote has. */
  date: string;
  /** Whether its commit is known to be an ancestor of HEAD. */
  reached: boolean;
}

export interface Branch {
  /** Without the name of its remote. */
  name: string;
  commit: string;
  remote: string | undefined;
  /** Its remote's HEAD points to it. */
  isDefault: boolean;
}

export interface Refs {
  tags: TagRef[];
  branches: Branch[];
  /** The branch that is checked out. */
  current: string | undefined;
}

const FORMAT = '%(refname) %(objectname) %(*objectname) %(*objecttype) %(creatordate:iso-strict) %(symref) %(HEAD)';

function listRefs(root: string, ...args: string[]): string[] {
  const command = ['for-each-ref', ...args];
  const { ok, output, errorText } = runGit(root, command);
  // git only warns of a damaged tag, and leaves it out. Its release would then look as if it had no tag.
  if (!ok || errorText.includes(' refs/tags/')) throw gitFailure(command, errorText);
  return output.toString().split('\n').filter(Boolean);
}

/** A branch that has no commit yet reaches no tag, and git fails for it. */
function listReachedTags(root: string): string[] {
  const result = tryOrError(() => listRefs(root, '--format=%(refname)', '--merged=HEAD', 'refs/tags'));
  return result instanceof UserError && !resolveCommit(root, 'HEAD') ? [] : throwIfError(result);
}

export function readRefs(root: string): Refs {
  const lines = listRefs(root, `--format=${FORMAT}`, 'refs/tags', 'refs/heads', 'refs/remotes');
  const rows = lines.map((line) => line.split(' '));
  const hasTags = rows.some(([ref]) => ref?.startsWith('refs/tags/'));
  const reachedTags = new Set(hasTags ? listReachedTags(root) : []);
  const defaultBranches = new Set(rows.map(([, , , , , symbolicTarget]) => symbolicTarget));

  const refs: Refs = { tags: [], branches: [], current: undefined };
  for (const [ref = '', object = '', tagged, taggedType, date = '', symbolicTarget, headMark] of rows) {
    const [, kind, ...nameParts] = ref.split('/');
    if (kind === 'tags') {
      // "git tag -a 1.0.0 1.0.0-rc1" makes a tag of a tag. git before 2.45 follows only the first of the two.
      const taggedCommit = taggedType === 'tag' ? resolveCommit(root, ref) : tagged;
      refs.tags.push({
        name: nameParts.join('/'),
        date: withNumericOffset(date),
        commit: taggedCommit || object,
        object: taggedCommit ? object : undefined,
        reached: reachedTags.has(ref),
      });
    } else if (!symbolicTarget) {
      const remote = kind === 'remotes' ? nameParts.shift() : undefined;
      const name = nameParts.join('/');
      refs.branches.push({ name, commit: object, remote, isDefault: defaultBranches.has(ref) });
      if (headMark === '*') refs.current = name;
    }
  }
  return refs;
}

/** The same tags, with `reached` set as if `head` were checked out. */
export function markReachedTags<Tag extends TagRef>(root: string, head: string, tags: Tag[]): Tag[] {
  const ancestors = new Set(tags.length > 0 ? listAncestors(root, head) : []);
  return tags.map((tag) => ({ ...tag, reached: ancestors.has(tag.commit) }));
}

/** Whether a remote-tracking branch has this commit. */
export function isKnownToBePushed(root: string, commit: string): boolean {
  return listRefs(root, `--contains=${commit}`, 'refs/remotes').length > 0;
}

/** The newest commit of each branch, local or remote-tracking, that does not have `commit`. */
export function listBranchTipsWithout(root: string, commit: string): string[] {
  return listRefs(root, '--format=%(objectname)', `--no-contains=${commit}`, 'refs/heads', 'refs/remotes');
}

/** The commit of a tag, and what the tag points to: its tag object if it is annotated, or else that commit. */
export function readTag(root: string, name: string): { target: string; commit: string } | undefined {
  const ref = `refs/tags/${name}`;
  const rows = askGit(root, ['show-ref', '--dereference', ref])?.split('\n') ?? [];
  const findId = (wanted: string): string | undefined => rows.find((row) => row.endsWith(` ${wanted}`))?.split(' ')[0];
  const target = findId(ref);
  return target === undefined ? undefined : { target, commit: findId(`${ref}^{}`) ?? target };
}

export function isSignedTag(root: string, tagObject: string): boolean {
  const content = git(root, ['cat-file', 'tag', tagObject]);
  return /^-----BEGIN (?:(?:PGP|SSH) SIGNATURE|SIGNED MESSAGE)-----$/m.test(content);
}

/** Such as `1.2.3`, `v1.2.3` or `sonar/1.2.3`: words with one separator between them, and no `.lock`. git allows all of these. */
const USUAL_TAG_NAME = /^(?!.*\.lock)\w+(?:[-./]\w+)*$/;

export function isValidTagName(root: string, name: string): boolean {
  if (USUAL_TAG_NAME.test(name)) return true;
  return !name.startsWith('-') && askGit(root, ['check-ref-format', `refs/tags/${name}`]) !== undefined;
}
