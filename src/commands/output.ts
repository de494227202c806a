import { TemplateError } from '../emit/template';
import { writeFiles } from '../host/write';

/** What a converter made. */
export interface TextResult {
  /** Empty if all went to files. */
  text: string;
  written: string[];
}

function isFile(output: string | undefined): output is string {
  return output !== undefined && output !== '-';
}

function written(path: string, bytes: Buffer): TextResult {
  writeFiles([{ path, bytes }]);
  return { text: '', written: [path] };
}

/** Writes a result to `file`, or else returns it. */
export function deliver(text: string, file: string | undefined): TextResult {
  return isFile(file) ? written(file, Buffer.from(text)) : { text, written: [] };
}

/** The most by which a buffer grows at once. */
const GROWTH = 256 * 1024 * 1024;

/** Memory that is reserved but not written to costs nothing, so the buffer grows seldom and by much. */
function bytesOf(pieces: Iterable<string>): Buffer {
  let bytes = Buffer.allocUnsafeSlow(GROWTH / 256);
  let length = 0;
  for (const piece of pieces) {
    const needed = length + Buffer.byteLength(piece);
    if (needed > bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.min(needed * 16, needed + GROWTH));
      bytes.copy(larger, 0, 0, length);
      bytes = larger;
    }
    length += bytes.write(piece, length);
  }
  return bytes.subarray(0, length);
}

/** The same for a result that comes in pieces. They are joined only if they go neither to a file nor to `onText`. */
export function deliverPieces(
  pieces: Iterable<string>,
  file: string | undefined,
  onText: ((piece: string) => void) | undefined,
): TextResult {
  if (isFile(file)) return written(file, bytesOf(pieces));
  if (!onText) return { text: [...pieces].join(''), written: [] };
  for (const piece of pieces) onText(piece);
  return { text: '', written: [] };
}

/** Blames the user's template, not the changelog, for a fault in the template. */
export function withTemplate<T>(file: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError) error.file = file;
    throw error;
  }
}
