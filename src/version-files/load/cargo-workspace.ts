/** Carries the new version of a package's crate through the rest of its repository. */
import { dirname, join } from 'node:path';
import { isInside, realPath } from '../../host/paths';
import { CARGO_LOCK, CARGO_MANIFEST, MANIFEST_NAME } from '../../manifest/file-names';
import { tryOrUndefined } from '../../text/errors';
import {
  bumpCargoDependencies,
  bumpCargoLock,
  bumpCargoWorkspace,
  readCargoManifest,
  type CargoManifest,
  type Crate,
} from '../cargo-toml';
import { isOldVersion, type VersionMove } from '../format';
import type { TrackedTexts } from './tracked-files';

interface CargoFile extends CargoManifest {
  /** Both are real. */
  path: string;
  folder: string;
}

/** Runs a step on a file that the release can do without, and warns if that file cannot be read. */
export type Tolerant = (step: () => void) => void;

/** Every Cargo.toml of the repository, as it is so far, but for those that are no TOML, such as templates. */
export function readCargoFiles(texts: TrackedTexts): CargoFile[] {
  return texts.named(CARGO_MANIFEST).flatMap((path) => {
    const manifest = tryOrUndefined(() => texts.read(path, readCargoManifest));
    return manifest ? [{ ...manifest, path, folder: dirname(path) }] : [];
  });
}

function workspaceOf({ folder }: CargoFile, files: CargoFile[]): CargoFile | undefined {
  const above = files.filter((file) => file.isWorkspace && isInside(file.folder, folder));
  return above.sort((a, b) => b.folder.length - a.folder.length)[0];
}

function versionOf(crate: CargoFile, files: CargoFile[]): string | undefined {
  return crate.inherits ? workspaceOf(crate, files)?.sharedVersion : crate.version;
}

/**
 * Moves the version that crates inherit from a workspace, if each package that inherits it is released from that
 * version. `moves` are by real folder. Returns the workspaces whose version a released package is left with.
 */
export function bumpCargoWorkspaces(
  texts: TrackedTexts,
  files: CargoFile[],
  moves: Map<string, VersionMove>,
  version: string,
): string[] {
  return files.flatMap((workspace) => {
    const { sharedVersion, path } = workspace;
    const heirs = files
      .filter((crate) => crate.inherits && workspaceOf(crate, files) === workspace)
      .filter(({ folder }) => texts.has(join(folder, MANIFEST_NAME)))
      .map(({ folder }) => moves.get(realPath(folder)));
    if (sharedVersion === undefined || heirs.every((move) => !move)) return [];
    if (!heirs.every(Boolean) || !heirs.some((move) => move && isOldVersion(sharedVersion, move))) return [path];
    texts.update(path, (text) => bumpCargoWorkspace(text, version));
    return [];
  });
}

/** Makes dependencies and lock files follow each crate whose version is no longer as in `before`. */
export function followCrates(texts: TrackedTexts, before: CargoFile[], version: string, tolerant: Tolerant): void {
  const after = before.map((file) => ({ ...file, ...texts.read(file.path, readCargoManifest) }));
  const moved = before.flatMap((crate, index): Crate[] => {
    const [old, now] = [versionOf(crate, before), versionOf(after[index] ?? crate, after)];
    return crate.name !== undefined && old !== undefined && old !== now ? [{ name: crate.name, version: old }] : [];
  });
  if (moved.length === 0) return;
  for (const { path } of before) texts.update(path, (text) => bumpCargoDependencies(text, moved, version));
  for (const path of texts.named(CARGO_LOCK))
    tolerant(() => texts.update(path, (text) => bumpCargoLock(text, moved, version)));
}
