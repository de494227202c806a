/** Finds uncommitted changes in the files that a release reads or writes. */
import { posix } from 'node:path';
import { parseLayout } from '../../changelog/layout';
import { listHiddenEdits, listUncommittedFiles } from '../../git/checkout';
import { readBlobs } from '../../git/objects';
import type { Repository } from '../../history/load/repository';
import { displayPath } from '../../host/paths';
import { decodeFile } from '../../host/read';
import { InputError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { differOnlyInSection } from '../compare';
import { findSectionToRelease } from '../stamp';
import type { ReleaseState } from '../state';

const UNCOMMITTED = 'this file has uncommitted changes. Commit them, or stash them to keep them out of the release.';
const HIDDEN =
  'this file has uncommitted changes that "git status" does not show. Run "git update-index --no-assume-unchanged" and "git update-index --no-skip-worktree" on it, then commit or stash them.';

/** The changelogs whose uncommitted edits go into the release commit. The paths are from the root. */
export interface EditedChangelogs {
  paths: string[];
  /** Those of `paths` that HEAD does not have. */
  newPaths: string[];
}

/** The paths from the root of the packages' manifests and changelogs. */
export function listPackagePaths(repository: Repository, packages: EditablePackage[]): string[] {
  const paths = packages.flatMap(({ manifestPath, changelogPath }) => [manifestPath, changelogPath]);
  return [...new Set(paths.map((path) => repository.toGitPath(path)))];
}

export function findUncommittedErrors({ root }: Repository, gitPaths: string[]): InputError[] {
  if (gitPaths.length === 0) return [];
  const errorIn = (path: string, message: string): InputError =>
    new InputError(message, { file: displayPath(posix.join(root, path)) });
  return [
    ...listUncommittedFiles(root, gitPaths).map((path) => errorIn(path, UNCOMMITTED)),
    ...listHiddenEdits(root, gitPaths).map((path) => errorIn(path, HIDDEN)),
  ];
}

/** For `--edit`: the changelogs that are new, or that have uncommitted changes only in the section to release. */
export function findEditedChangelogs(state: ReleaseState, version: string): EditedChangelogs {
  const { repository, packages, checkout } = state;
  const edited: EditedChangelogs = { paths: [], newPaths: [] };
  if (!state.acceptsEditedSections) return edited;
  const layouts = new Map(packages.map(({ changelogPath, layout }) => [repository.toGitPath(changelogPath), layout]));
  const uncommitted = listUncommittedFiles(repository.root, [...layouts.keys()]);
  const nameInHead = (path: string): string => `${checkout.head}:${path}`;
  const blobs = readBlobs(repository.root, uncommitted.map(nameInHead));
  for (const path of uncommitted) {
    const layout = layouts.get(path);
    if (!layout || !findSectionToRelease(layout, version)) continue;
    const committed = blobs.get(nameInHead(path));
    if (committed && !differOnlyInSection(parseLayout(decodeFile(path, committed).text), layout, version)) continue;
    edited.paths.push(path);
    if (!committed) edited.newPaths.push(path);
  }
  return edited;
}
