/** The tags and branches of a clone. */
import { git, tryGit } from './run';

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

const FORMAT = '%(refname) %(objectname) %(*objectname) %(creatordate:iso-strict) %(symref) %(HEAD)';

export function readRefs(root: string): Refs {
  const listed = (...args: string[]): string[] =>
    (tryGit(root, ['for-each-ref', ...args]) ?? '').split('\n').filter(Boolean);
  const rows = listed(`--format=${FORMAT}`, 'refs/tags', 'refs/heads', 'refs/remotes').map((line) => line.split(' '));
  const hasTags = rows.some(([ref]) => ref?.startsWith('refs/tags/'));
  const reached = new Set(hasTags ? listed('--format=%(refname)', '--merged=HEAD', 'refs/tags') : []);
  const defaults = new Set(rows.map(([, , , , target]) => target));
  const refs: Refs = { tags: [], branches: [], current: undefined };
  for (const [ref = '', object = '', peeled, date = '', target, mark] of rows) {
    const [, kind, ...rest] = ref.split('/');
    if (kind === 'tags') {
      const name = rest.join('/');
      refs.tags.push({
        name,
        date,
        commit: peeled || object,
        object: peeled ? object : undefined,
        reached: reached.has(ref),
      });
    } else if (!target) {
      const remote = kind === 'remotes' ? rest.shift() : undefined;
      refs.branches.push({ name: rest.join('/'), commit: object, remote, isDefault: defaults.has(ref) });
      if (mark === '*') refs.current = rest.join('/');
    }
  }
  return refs;
}

/** The same tags, as reached or not from another commit. */
export function markReachedTags<Tag extends TagRef>(root: string, head: string, tags: Tag[]): Tag[] {
  const ancestors = new Set(tags.length > 0 ? git(root, ['rev-list', head, '--']).split('\n') : []);
  return tags.map((tag) => ({ ...tag, reached: ancestors.has(tag.commit) }));
}

export interface TagRef {
  name: string;
  commit: string;
  /** The id of the tag object, if it is annotated. */
  object?: string;
  /** ISO 8601: when an annotated tag was made, or else its commit. Empty for one that only a remote has. */
  date: string;
  /** Whether HEAD is known to reach it. */
  reached: boolean;
}
