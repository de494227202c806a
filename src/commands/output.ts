import { TemplateError } from '../emit/template-error';
import { writeFiles } from '../host/write';

/** The result of a command that converts a changelog. */
export interface TextResult {
  /** Empty if all output was written to files. */
  text: string;
  /** The paths of the files that were written. */
  written: string[];
}

export function isFile(output: string | undefined): output is string {
  return output !== undefined && output !== '-';
}

function writeResult(path: string, bytes: Buffer): TextResult {
  writeFiles([{ path, bytes }]);
  return { text: '', written: [path] };
}

/** Writes a result to `file`, or else returns it. */
export function writeOrReturn(text: string, file: string | undefined): TextResult {
  return isFile(file) ? writeResult(file, Buffer.from(text)) : { text, written: [] };
}

/** The largest number of bytes by which the buffer grows in one step. */
const MAX_GROWTH = 256 * 1024 * 1024;

/**
 * Joins the pieces into one buffer. It grows in large steps, because memory that is never written to costs nothing.
 */
function joinIntoBuffer(pieces: Iterable<string>): Buffer {
  let bytes = Buffer.allocUnsafeSlow(MAX_GROWTH / 256);
  let length = 0;
  for (const piece of pieces) {
    const needed = length + Buffer.byteLength(piece);
    if (needed > bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.min(needed * 16, needed + MAX_GROWTH));
      bytes.copy(larger, 0, 0, length);
      bytes = larger;
    }
    length += bytes.write(piece, length);
  }
  return bytes.subarray(0, length);
}

/** Writes the pieces to `file`, or else passes each to `onText`, or else returns them as one string. */
export function writeOrReturnPieces(
  pieces: Iterable<string>,
  file: string | undefined,
  onText: ((piece: string) => void) | undefined,
): TextResult {
  if (isFile(file)) return writeResult(file, joinIntoBuffer(pieces));
  if (!onText) return { text: [...pieces].join(''), written: [] };
  for (const piece of pieces) onText(piece);
  return { text: '', written: [] };
}

/** Runs `work`, and makes an error in the user's template name the template's file. */
export function withTemplateFile<T>(file: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TemplateError) error.file = file;
    throw error;
  }
}
