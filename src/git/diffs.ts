/** Lists the files that differ between commits, for many commits in one call of git. It needs no file's content. */
import { parseChangedFile, parseContentId, SUBMODULE_MODE, type ChangedFile } from './log';
import { git, splitAtNul } from './run';

/** With `--always`, git prints the commit's id for each line of its input, also where nothing differs. */
const DIFF_TREE = ['diff-tree', '--stdin', '--always', '-r', '-z', '--raw', '--no-renames', '--no-abbrev'];

/** Runs `diff-tree`, and returns the files for each of `lines`. */
function readRawDiffs<File>(
  root: string,
  options: string[],
  lines: string[],
  parse: (record: string, path: string) => File,
): File[][] {
  if (lines.length === 0) return [];
  const fields = splitAtNul(git(root, ['--literal-pathspecs', ...DIFF_TREE, ...options], `${lines.join('\n')}\n`));
  const diffs: File[][] = [];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index] ?? '';
    if (field.startsWith(':')) diffs.at(-1)?.push(parse(field, fields[++index] ?? ''));
    else diffs.push([]);
  }
  return diffs;
}

interface CommitPair {
  from: string;
  to: string;
}

/** For each pair: the files that differ. With `folders`, only the files in those are looked at. */
export function readDiffs(root: string, pairs: CommitPair[], folders: string[] = []): ChangedFile[][] {
  const lines = pairs.map(({ from, to }) => `${to} ${from}`);
  return readRawDiffs(root, folders.includes('') ? [] : ['--', ...folders], lines, parseChangedFile);
}

/** A file that is in a merge as it is in none of its parents. `before` is its content in the first parent. */
export interface MergedFile extends ChangedFile {
  /** The id of its content in each parent, or `undefined` where that lacks it. */
  inParents: (string | undefined)[];
}

/** `record` has a colon for each parent, then the modes and the ids of the parents and the merge, then a status. */
function parseMergedFile(record: string, path: string): MergedFile {
  const parentCount = record.lastIndexOf(':') + 1;
  const words = record.slice(parentCount).split(' ');
  const modes = words.slice(0, parentCount + 1);
  const ids = words.slice(parentCount + 1, -1).map(parseContentId);
  const file: MergedFile = { path, before: ids[0], after: ids.at(-1), inParents: ids.slice(0, -1) };
  if (modes.includes(SUBMODULE_MODE)) file.isSubmodule = true;
  if (file.after && file.inParents.every(Boolean) && modes.indexOf(modes.at(-1) ?? '') === parentCount)
    file.modeChanged = true;
  return file;
}

/** For each merge: the files that differ from all its parents. git merged those line by line, or someone edited them. */
export function readMergedFiles(root: string, merges: string[]): MergedFile[][] {
  return readRawDiffs(root, ['-c'], merges, parseMergedFile);
}
