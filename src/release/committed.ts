import { readLayout } from '../changelog/layout';
import { MANIFEST_NAME } from '../manifest/file-names';
import { parseManifest } from '../manifest/parse';
import { orRefusal, readable } from '../text/errors';
import type { FileChange } from '../text/file-change';
import { nameOf } from '../text/folders';
import { sectionText } from './stamping';

/** Whether a file, as it was committed, has what a release planned for it. A hook may have tidied it. */
export function stillHolds({ path, after }: FileChange, committed: string, version: string): boolean {
  if (committed === after) return true;
  if (nameOf(path) === MANIFEST_NAME) return readable(orRefusal(() => parseManifest(committed)))?.version === version;
  const wordsOf = (text: string): string | undefined =>
    sectionText(readLayout(text), version)?.replace(/[^\p{L}\p{N}]+/gu, '');
  const planned = wordsOf(after);
  return planned === undefined ? committed.includes(version) : planned === wordsOf(committed);
}
