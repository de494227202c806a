/** The files that `version` may edit. It makes no commit, so unlike `release` it also edits files that git does not track. */
import { dirname } from 'node:path';
import { listTrackedFiles, listUntrackedFiles } from '../../git/checkout';
import { findNearestFolder, isInside, pathFrom, realPath } from '../../host/paths';
import type { EditablePackage } from '../../workspace/editable';
import { listFilesBelow } from '../../workspace/list-files';

interface WorkTree {
  root: string;
  /** From the root. */
  files: string[];
}

export function readWorkTreeInGit(root: string): WorkTree {
  return { root, files: [...listTrackedFiles(root), ...listUntrackedFiles(root)] };
}

function findFolderAboveAll(start: string, folders: string[]): string {
  const holdsAll = folders.every((folder) => isInside(start, folder));
  return holdsAll || dirname(start) === start ? start : findFolderAboveAll(dirname(start), folders);
}

/** The files below `path` and in the packages. A package can be outside `path`: around it, or behind a link. */
export function readWorkTreeWithoutGit(path: string, packages: EditablePackage[]): WorkTree {
  const start = realPath(findNearestFolder(path));
  const folders = [start, ...packages.map(({ files }) => realPath(files.folder))];
  const root = findFolderAboveAll(start, folders);
  return { root, files: folders.flatMap(listFilesBelow).map((file) => pathFrom(root, file)) };
}
