/** Paths such as /dev/stdout, pipes and devices. They are written to, and never replaced as a file is. */
import { closeSync, lstatSync, openSync, readlinkSync, statSync, writeSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { absolute, exists, realPath } from './paths';
import { errorCode, retryUntilReady } from './read';

/** An open file of a process. /dev/stdout is a link to one. */
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd\/\d+$/;

/** Follows the links of a path that exists, one by one, and stops if it comes to a descriptor. */
function findDescriptorPath(path: string): string | undefined {
  const folder = realPath(dirname(absolute(path)));
  const file = join(folder, basename(path));
  if (DESCRIPTOR_PATH.test(file)) return file;
  return lstatSync(file).isSymbolicLink() ? findDescriptorPath(resolve(folder, readlinkSync(file))) : undefined;
}

/** A descriptor counts even if the shell has redirected it to a file, because others write to that file too. */
export function isStream(path: string): boolean {
  if (!exists(path)) return false;
  const stats = statSync(absolute(path));
  return stats.isFile() ? findDescriptorPath(path) !== undefined : !stats.isDirectory();
}

let isOutputStarted = false;

/** Whether anything has been written to standard output. */
export function hasStartedOutput(): boolean {
  return isOutputStarted;
}

/** Writes in full before it returns. When the reader of a pipe has gone, the rest is dropped and the work goes on. */
export function writeToDescriptor(descriptor: number, bytes: Buffer): void {
  if (descriptor === 1 && bytes.length > 0) isOutputStarted = true;
  try {
    for (let done = 0; done < bytes.length;) done += retryUntilReady(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    if (errorCode(error) !== 'EPIPE') throw error;
  }
}

export function writeToStream(path: string, bytes: Buffer): void {
  const descriptorPath = findDescriptorPath(path);
  // To open a descriptor of our own again would lose its position in a file, and fails for a socket.
  if (descriptorPath !== undefined && dirname(descriptorPath) === realPath('/dev/fd'))
    return writeToDescriptor(Number(basename(descriptorPath)), bytes);
  const descriptor = openSync(absolute(path), 'a');
  try {
    writeToDescriptor(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
}
