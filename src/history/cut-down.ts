/**
 * A backport keeps the message of its commit, also if it takes only a part of the change. So does a commit that was
 * amended after it was cherry-picked. This file compares the two, to find the part that is not released yet.
 */
import type { ChangedFile } from '../git/log';
import type { FileContents } from './file-contents';
import type { Patch } from './patches';

function hasOnlySomeFiles(copy: ChangedFile[], original: ChangedFile[]): boolean {
  const paths = new Set(original.map(({ path }) => path));
  const copyPaths = new Set(copy.map(({ path }) => path));
  return copyPaths.size < paths.size && [...copyPaths].every((path) => paths.has(path));
}

function contentIds(files: ChangedFile[]): (string | undefined)[] {
  return files.flatMap(({ before, after }) => [before, after]);
}

/** The lines that were added or removed, each with its sign and without its indentation. `texts` has pairs of before and after. */
function collectChangedLines(texts: string[]): Set<string> {
  const balance = new Map<string, number>();
  for (const [index, text] of texts.entries()) {
    const step = index % 2 === 0 ? -1 : 1;
    for (const line of text.split('\n')) balance.set(line.trim(), (balance.get(line.trim()) ?? 0) + step);
  }
  const changed = [...balance].filter(([line, count]) => line !== '' && count !== 0);
  return new Set(changed.map(([line, count]) => `${count > 0 ? '+' : '-'}${line}`));
}

/**
 * A backport that was adapted to its branch has other lines, but about as many. So a copy counts as cut down if it has
 * only some of the original's lines, or fewer than half as many. If the contents cannot be read, the messages decide.
 */
function hasOnlySomeLines(contents: FileContents, copy: ChangedFile[], original: ChangedFile[]): boolean {
  const [copyIds, originalIds] = [contentIds(copy), contentIds(original)];
  if (copyIds.join() === originalIds.join()) return false;
  const texts = contents.getAll([...copyIds, ...originalIds]);
  if (!texts) return false;
  const copyLines = collectChangedLines(texts.slice(0, copyIds.length));
  const originalLines = collectChangedLines(texts.slice(copyIds.length));
  if (copyLines.size >= originalLines.size) return false;
  return copyLines.size * 2 < originalLines.size || [...copyLines].every((line) => originalLines.has(line));
}

/** Whether `copy` makes only a part of the change that `original` makes. */
export function isCutDown(contents: FileContents, copy: Patch[], original: Patch[]): boolean {
  const [copyFiles, originalFiles] = [copy.flat(), original.flat()];
  const isText = ({ isSubmodule }: ChangedFile): boolean => !isSubmodule;
  return (
    hasOnlySomeFiles(copyFiles, originalFiles) ||
    hasOnlySomeLines(contents, copyFiles.filter(isText), originalFiles.filter(isText))
  );
}
