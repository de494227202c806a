/** `debian --update` and `rpm --spec`: finds the file of each package, and updates it. */
import { dirname, posix } from 'node:path';
import { exists, isFolder, isInside } from '../host/paths';
import { isStream } from '../host/streams';
import { writeFiles } from '../host/write';
import { encodeWithEdits, type Edit } from '../text/edit';
import { newUtf8File, type Decoded } from '../text/encoding';
import { RunError } from '../text/errors';
import { nameFirstFew, plural } from '../text/strings';
import type { PackageFiles, Workspace } from '../workspace/find-packages';
import { withPackageFile, type LoadedPackage } from './packaging-input';

export interface FileUpdater {
  readExisting(path: string): Decoded | undefined;
  edits(existing: string, path: string, pkg: LoadedPackage): Edit[];
}

export interface FilesToUpdate {
  /** The path as the user gave it. */
  given: string;
  paths: Map<PackageFiles, string>;
  /** The packages that do not have the file. */
  skipped: PackageFiles[];
}

/**
 * Whether the path is from the working directory. That is so for a package, and also for a folder with only one package
 * in it, such as a repository that has debian/ at its root.
 */
function isFromWorkingDirectory(given: string, { packages: [first, second], single }: Workspace): boolean {
  if (single || !first) return true;
  if (second) return false;
  return exists(given) || (!exists(posix.join(first.folder, given)) && isFolder(dirname(given)));
}

export function findFilesToUpdate(given: string, workspace: Workspace, path: string): FilesToUpdate {
  const { packages } = workspace;
  if (isFromWorkingDirectory(given, workspace))
    return { given, paths: new Map(packages.map((files) => [files, given])), skipped: [] };
  if (posix.isAbsolute(given) || !isInside('.', given)) {
    throw new RunError(
      'this is a folder of packages, so the file to update must be inside each package. Give its path from the folder of a package, or name one package.',
      { file: path },
    );
  }
  const candidates = packages.map((files) => [files, posix.join(files.folder, given)] as const);
  const paths = new Map(candidates.filter(([, candidate]) => exists(candidate)));
  if (paths.size > 0) return { given, paths, skipped: packages.filter((files) => !paths.has(files)) };
  throw new RunError(
    `no package here has the file ${given}. Run bloom-generate first, or check the path, which is relative to each package.`,
    { file: path },
  );
}

/** Returns whether the file has changed. */
export function updateFile(updater: FileUpdater, path: string, pkg: LoadedPackage): boolean {
  if (isStream(path))
    throw new RunError('this is a pipe or a device, which cannot be updated. Name a file, or use --output.', {
      file: path,
    });
  const before = updater.readExisting(path) ?? newUtf8File('');
  // dpkg and rpm cannot read a byte order mark or UTF-16. The mark makes `updater.edits` report either of them.
  const mark = before.bom || before.encoding.startsWith('utf-16') ? '\ufeff' : '';
  const edits = withPackageFile(pkg, () => updater.edits(mark + before.text, path, pkg));
  const isChanged = edits.some(({ start, end, text }) => before.text.slice(start, end) !== text);
  if (isChanged) writeFiles([{ path, bytes: encodeWithEdits(before, edits) }]);
  return isChanged;
}

/** `doneCount` counts the files that had no error. The result is empty if an error has said all that there is to say. */
export function summarizeUpdates(
  { given, paths, skipped }: FilesToUpdate,
  written: string[],
  doneCount: number,
): string {
  const [only] = paths.values();
  if (paths.size === 1 && skipped.length === 0) {
    if (doneCount === 0) return '';
    return written.length > 0 ? `Updated ${only}.` : `${only} needs no change.`;
  }
  const [unchanged, failed] = [doneCount - written.length, paths.size - doneCount];
  const folders = nameFirstFew(skipped.map(({ folder }) => folder));
  const sentences = [
    `Updated ${given} in ${plural(written.length, 'package')}.`,
    unchanged > 0 && `${plural(unchanged, 'package')} needed no change.`,
    failed > 0 && `${plural(failed, 'package')} failed.`,
    skipped.length > 0 && `Skipped ${plural(skipped.length, 'package')} without that file: ${folders}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
