import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { decode, type Decoded } from '../text/encoding';
import { errorMessage, inFile, InputError, RunError } from '../text/errors';
import { MAX_FILE_BYTES } from '../text/limits';
import { absolute, exists } from './paths';

export const STDIN = '<stdin>';

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist, or is a broken link. Check the path.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  EEXIST: 'a part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Check its owner and mode.',
  EPERM: 'permission is denied. Check its owner and mode.',
  EROFS: 'the file system is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, then run this again.',
  EDQUOT: 'the disk quota is used up. Free some space, then run this again.',
  EFBIG: 'it would be larger than the limit on file size. Raise the limit, then run this again.',
  ELOOP: 'its links form a loop. Remove one.',
};

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

export function describeFileError(action: 'read' | 'write', file: string, error: unknown): RunError {
  return new RunError(`cannot ${action}: ${CAUSES[errorCode(error)] ?? `${errorMessage(error)}.`}`, { file });
}

/** Repeats a call for as long as a pipe or terminal is not ready for it. */
export function retryUntilReady(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Reads at most one byte more than the limit, so that an endless stream ends too. */
function readBounded(descriptor: number): Buffer {
  const stats = fstatSync(descriptor);
  const buffer = Buffer.allocUnsafe(Math.min((stats.isFile() && stats.size) || MAX_FILE_BYTES, MAX_FILE_BYTES) + 1);
  let length = 0;
  for (let count = -1; count !== 0 && length < buffer.length; length += count) {
    count = retryUntilReady(() => readSync(descriptor, buffer, length, buffer.length - length, null));
  }
  return buffer.subarray(0, length);
}

export function decodeFile(file: string, bytes: Buffer): Decoded {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(
      `the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB. Move old entries to another file.`,
      { file },
    );
  }
  return inFile(file, () => decode(bytes));
}

/** Reads and decodes a user's file. Every file goes through here, so all have the same limits and encodings. */
export function readFile(file: string): Decoded {
  let descriptor: number | undefined;
  let bytes: Buffer;
  try {
    descriptor = file === STDIN ? 0 : openSync(absolute(file), 'r');
    bytes = readBounded(descriptor);
  } catch (error) {
    throw describeFileError('read', file, error);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
  return decodeFile(file, bytes);
}

export function readIfPresent(file: string): Decoded | undefined {
  return exists(file) ? readFile(file) : undefined;
}

/** Reads a file and parses it. An error of the parser gets the file's name. */
export function readAndParse<T>(file: string, parse: (text: string) => T): T {
  return inFile(file, () => parse(readFile(file).text));
}
