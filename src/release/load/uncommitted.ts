/** Finds uncommitted changes in the files that a release reads or writes. */
import { posix } from 'node:path';
import { listUncommittedFiles } from '../../git/checkout';
import type { Repository } from '../../history/load/repository';
import { displayPath } from '../../host/paths';
import { InputError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';

/** The paths from the root of the packages' manifests and changelogs. */
export function listPackagePaths(repository: Repository, packages: EditablePackage[]): string[] {
  const paths = packages.flatMap(({ manifestPath, changelogPath }) => [manifestPath, changelogPath]);
  return [...new Set(paths.map((path) => repository.toGitPath(path)))];
}

export function findUncommittedErrors({ root }: Repository, gitPaths: string[]): InputError[] {
  return (gitPaths.length > 0 ? listUncommittedFiles(root, gitPaths) : []).map(
    (path) =>
      new InputError('this file has uncommitted changes. Commit or stash them.', {
        file: displayPath(posix.join(root, path)),
      }),
  );
}
