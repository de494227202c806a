/** Paths as git gives them: from the root, with forward slashes. The root itself is the empty string. */

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function within(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** The folders that hold `path`, from the nearest to the root. */
export function foldersAbove(path: string): string[] {
  const folders = [parentOf(path)];
  while (folders.at(-1) !== '') folders.push(parentOf(folders.at(-1) ?? ''));
  return folders;
}
