import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export { manifest, release, section } from '../../src/check/examples';

export const ROOT = join(import.meta.dirname, '../..');

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A temporary folder with these files. It is removed when the test ends. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rep132-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return write(folder, files);
}

export function read(...path) {
  return readFileSync(join(...path), 'utf8');
}

/** The bytes of each file below `folder`, as `write` takes them. It enters no folder that is named in `skipped`. */
export function filesIn(folder, skipped = [], below = '') {
  const files = {};
  for (const entry of readdirSync(join(folder, below), { withFileTypes: true })) {
    const path = join(below, entry.name);
    if (entry.isFile()) files[path] = readFileSync(join(folder, path));
    else if (entry.isDirectory() && !skipped.includes(path)) Object.assign(files, filesIn(folder, skipped, path));
  }
  return files;
}

export function words(text) {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The words of `before` that `after` has fewer of. */
export function lostWords(before, after) {
  const counts = new Map();
  for (const word of words(after)) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words(before).filter((word) => counts.set(word, (counts.get(word) ?? 0) - 1).get(word) < 0);
}
