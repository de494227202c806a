/** Lists the files of a workspace where git cannot be asked. */
import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { absolute, displayPath, exists } from '../host/paths';
import { describeFileError } from '../host/read';
import { IGNORE_MARKERS } from './find-packages';

function readFolder(folder: string): Dirent[] {
  try {
    return readdirSync(absolute(folder), { withFileTypes: true });
  } catch (error) {
    throw describeFileError('read', displayPath(folder), error);
  }
}

/** It follows no link, and leaves out hidden folders and those that colcon ignores, such as build/. */
export function listFilesBelow(folder: string): string[] {
  return readFolder(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return [path];
    const isLeftOut = entry.name.startsWith('.') || IGNORE_MARKERS.some((marker) => exists(join(path, marker)));
    return isLeftOut ? [] : listFilesBelow(path);
  });
}
