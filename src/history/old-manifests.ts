/** Finds the name and version in old revisions of package.xml. There are thousands, and some are not valid XML, so they are only searched. */
import { versionKey } from '../changelog/version';
import type { ChangedFile, Commit } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import type { History } from './commits';

interface OldManifest {
  name: string | undefined;
  version: string | undefined;
}

export function searchManifest(text: string): OldManifest {
  const withoutComments = text.replace(/<!--[^]*?(?:-->|$)/g, '');
  const version = /<version\b[^<>]*>\s*([\d.]+)\s*</.exec(withoutComments)?.[1];
  return { name: /<name>\s*([^<\s]+)/.exec(withoutComments)?.[1], version: version && versionKey(version) };
}

const MANIFEST_CACHE = new WeakMap<History, Map<string, OldManifest>>();

/** The manifest whose content has this id. */
export function oldManifest(history: History, id: string | undefined): OldManifest | undefined {
  if (id === undefined) return undefined;
  const manifests = MANIFEST_CACHE.get(history) ?? new Map<string, OldManifest>();
  MANIFEST_CACHE.set(history, manifests);
  return getOrCreate(manifests, id, () => searchManifest(history.texts.get(id) ?? ''));
}

/** The version that a change to a package.xml sets. If the old file could not be read, that is not known. */
export function versionSetInManifest(
  history: History,
  { before, after }: Pick<ChangedFile, 'before' | 'after'>,
): string | undefined {
  if (before !== undefined && !history.texts.has(before)) return undefined;
  const version = oldManifest(history, after)?.version;
  return version === oldManifest(history, before)?.version ? undefined : version;
}

const RAISED_CACHE = new WeakMap<Commit, string[]>();

/** The versions that a commit gives to packages that were there before it. */
export function versionsSetByCommit(history: History, commit: Commit): string[] {
  let versions = RAISED_CACHE.get(commit);
  if (!versions) {
    const edited = commit.files.filter(({ path, before }) => before && isManifestPath(path));
    versions = [...new Set(edited.flatMap((manifest) => versionSetInManifest(history, manifest) ?? []))];
    RAISED_CACHE.set(commit, versions);
  }
  return versions;
}

function groupCommitsByVersionSet(history: History): Map<string, Set<string>> {
  const commitsByVersion = new Map<string, Set<string>>();
  for (const { id, files } of history.commits.values()) {
    for (const file of files) {
      const version = isManifestPath(file.path) ? versionSetInManifest(history, file) : undefined;
      if (version !== undefined) getOrCreate(commitsByVersion, version, () => new Set<string>()).add(id);
    }
  }
  return commitsByVersion;
}

const VERSION_CACHE = new WeakMap<History, Map<string, Set<string>>>();

/** The ids of the commits that gave `version` to any package. */
export function commitsSettingVersion(history: History, version: string): string[] {
  const commitsByVersion = VERSION_CACHE.get(history) ?? groupCommitsByVersionSet(history);
  VERSION_CACHE.set(history, commitsByVersion);
  return [...(commitsByVersion.get(version) ?? [])];
}
