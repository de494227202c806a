/** Helpers for paths as git prints them: relative to the repository's root, with forward slashes. The root is ''. */

export function parentFolder(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function lastPathPart(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function pathInFolder(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** The folders that hold `path`, from the nearest to the root. */
export function foldersAbove(path: string): string[] {
  const folders = [parentFolder(path)];
  while (folders.at(-1) !== '') folders.push(parentFolder(folders.at(-1) ?? ''));
  return folders;
}
