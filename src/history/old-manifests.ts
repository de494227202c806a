/** Finds the name and version in old revisions of package.xml. There are thousands, and some are not valid XML, so they are only searched. */
import { versionKey } from '../changelog/version';
import { isManifestPath } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import type { History } from './commits';

interface OldManifest {
  name: string | undefined;
  version: string | undefined;
}

function searchManifest(text: string): OldManifest {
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

function groupCommitsByVersionSet(history: History): Map<string, Set<string>> {
  const commitsByVersion = new Map<string, Set<string>>();
  for (const { id, files } of history.commits.values()) {
    for (const { path, before, after } of files) {
      const version = isManifestPath(path) ? oldManifest(history, after)?.version : undefined;
      if (version !== undefined && version !== oldManifest(history, before)?.version)
        getOrCreate(commitsByVersion, version, () => new Set<string>()).add(id);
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
