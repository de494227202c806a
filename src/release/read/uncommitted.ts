/** Finds uncommitted changes in the files that a release reads or writes. All given paths are from the root. */
import { posix } from 'node:path';
import { parseLayout } from '../../changelog/layout';
import { listHiddenEdits, listUncommittedFiles } from '../../git/checkout';
import { readBlobs } from '../../git/objects';
import { displayPath } from '../../host/paths';
import { decodeFile } from '../../host/read';
import { differOnlyInSection } from '../compare';
import type { CommitFacts, VersionFacts } from '../facts';
import { findSectionToRelease } from '../stamp';

/** The packages' manifests and changelogs and the other files of the commit, without the changelogs that may have edits. */
export function listWatchedPaths({ released, newCommit }: Pick<CommitFacts, 'released' | 'newCommit'>): string[] {
  const ofPackages = released.flatMap(({ gitPaths }) => [gitPaths.manifest, gitPaths.changelog]);
  return [...new Set([...(newCommit?.paths ?? []), ...ofPackages])].filter(
    (path) => !newCommit?.editedPaths.includes(path),
  );
}

export function readUncommitted(root: string, paths: string[]): CommitFacts['uncommitted'] {
  if (paths.length === 0) return [];
  const toFile = (path: string): string => displayPath(posix.join(root, path));
  return [
    ...listUncommittedFiles(root, paths).map((path) => ({ file: toFile(path), isHidden: false })),
    ...listHiddenEdits(root, paths).map((path) => ({ file: toFile(path), isHidden: true })),
  ];
}

/** For `--edit`: the changelogs that are new, or that have uncommitted changes only in the section to release. */
export function readEditedChangelogs({ clone, packages, version }: VersionFacts): { path: string; isNew: boolean }[] {
  const layouts = new Map(packages.map(({ gitPaths, layout }) => [gitPaths.changelog, layout]));
  const uncommitted = listUncommittedFiles(clone.root, [...layouts.keys()]);
  const nameInHead = (path: string): string => `${clone.head}:${path}`;
  const blobs = readBlobs(clone.root, uncommitted.map(nameInHead));
  return uncommitted.flatMap((path) => {
    const layout = layouts.get(path);
    if (!layout || !findSectionToRelease(layout, version)) return [];
    const committed = blobs.get(nameInHead(path));
    if (committed && !differOnlyInSection(parseLayout(decodeFile(path, committed).text), layout, version)) return [];
    return { path, isNew: !committed };
  });
}
