/** Reads the contents of old files. A blobless clone that is offline lacks most of them, and that is no error. */
import { decodeFile } from '../../host/read';
import { tryOrUndefined } from '../../text/errors';
import type { FileContents } from '../file-contents';
import type { Repository } from './repository';

/** The text of each file by the id of its content. A file that is missing or binary is left out. */
export function readTexts(repository: Repository, ids: Iterable<string>): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [id, bytes] of repository.readAvailableBlobs(ids)) {
    const text = tryOrUndefined(() => decodeFile('', bytes).text);
    if (text !== undefined && !text.includes('\0')) texts.set(id, text);
  }
  return texts;
}

/**
 * Maps `items` with a function that asks `contents` for files. What all calls lacked is read with one call of git, and
 * then only those calls are repeated.
 */
export function mapWithFileContents<Item, Result>(
  repository: Repository,
  contents: FileContents,
  items: Item[],
  compute: (item: Item) => Result,
): Result[] {
  const results: Result[] = [];
  let unfinished = [...items.entries()];
  while (unfinished.length > 0) {
    const wanted = new Set<string>();
    const toRepeat: typeof unfinished = [];
    for (const [index, item] of unfinished) {
      results[index] = compute(item);
      const lacking = contents.takeWanted();
      for (const id of lacking) wanted.add(id);
      if (lacking.length > 0) toRepeat.push([index, item]);
    }
    const texts = readTexts(repository, wanted);
    for (const id of wanted) contents.add(id, texts.get(id));
    unfinished = toRepeat;
  }
  return results;
}
