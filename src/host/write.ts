import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { absolute, realPath } from './paths';
import { describeFileError } from './read';
import { isStream, writeToStream } from './streams';

export interface FileWrite {
  path: string;
  bytes: Buffer;
}

/** New content that waits in a temporary file beside its target. */
interface PreparedWrite {
  path: string;
  target: string;
  temporary: string;
  before: Buffer | undefined;
}

function keepOwnerAndMode(path: string, { mode, uid, gid }: Stats): void {
  chmodSync(path, mode);
  try {
    chownSync(path, uid, gid);
  } catch {
    // Only root may change the owner of a file. For anyone else, the new file stays their own.
  }
}

/** Writes all of the files or none. Each is replaced in one step, so no reader ever sees half of one. */
export function writeFiles(files: FileWrite[]): void {
  const prepared: PreparedWrite[] = [];
  const done: PreparedWrite[] = [];
  const streams: FileWrite[] = [];
  const folders: string[] = [];
  const undo = (): void => {
    for (const { target, before } of done) if (!before) rmSync(target, { force: true });
    const restored = done.flatMap(({ target, before }) => (before ? [{ path: target, bytes: before }] : []));
    if (restored.length > 0) writeFiles(restored);
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  };

  let current = '';
  try {
    for (const { path, bytes } of files) {
      current = path;
      if (isStream(path)) {
        streams.push({ path, bytes });
        continue;
      }
      const stats = statSync(absolute(path), { throwIfNoEntry: false });
      const target = stats ? realPath(path) : absolute(path);
      const before = stats && readFileSync(target);
      if (before?.equals(bytes)) continue;
      if (stats) accessSync(target, constants.W_OK);
      const created = stats ? undefined : mkdirSync(dirname(target), { recursive: true });
      if (created) folders.push(created);
      const temporary = join(
        dirname(target),
        `.${basename(target).slice(0, 100)}.${process.pid}.${prepared.length}.tmp`,
      );
      prepared.push({ path, target, temporary, before });
      writeFileSync(temporary, bytes, { flag: 'wx' });
      if (stats) keepOwnerAndMode(temporary, stats);
    }
    for (const write of prepared) {
      current = write.path;
      renameSync(write.temporary, write.target);
      done.push(write);
    }
    // These come last, because they cannot be taken back.
    for (const { path, bytes } of streams) {
      current = path;
      writeToStream(path, bytes);
    }
  } catch (error) {
    for (const { temporary } of prepared) rmSync(temporary, { force: true });
    undo();
    throw describeFileError('write', current, error);
  }
}
