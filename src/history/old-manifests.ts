/** What old revisions of package.xml say. They need not be well-formed, and there are thousands, so they are searched and not parsed. */
import { versionKey } from '../changelog/version';
import { isManifestPath } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import type { History } from './commits';

interface OldManifest {
  name: string | undefined;
  version: string | undefined;
}

const READ = new WeakMap<History, Map<string, OldManifest>>();

/** Makes a look-up by the id of a manifest's content. */
export function manifestFactsOf(history: History): (id: string | undefined) => OldManifest | undefined {
  const known = READ.get(history) ?? new Map<string, OldManifest>();
  READ.set(history, known);
  return (id) =>
    id === undefined
      ? undefined
      : getOrCreate(known, id, () => {
          const text = (history.texts.get(id) ?? '').replace(/<!--[^]*?(?:-->|$)/g, '');
          const version = /<version\b[^<>]*>\s*([\d.]+)\s*</.exec(text)?.[1];
          return { name: /<name>\s*([^<\s]+)/.exec(text)?.[1], version: version && versionKey(version) };
        });
}

const SETTERS = new WeakMap<History, Map<string, Set<string>>>();

/** The commits that gave `version` to any package. */
export function settersOf(history: History, version: string): string[] {
  let setters = SETTERS.get(history);
  if (!setters) {
    SETTERS.set(history, (setters = new Map<string, Set<string>>()));
    const factsOf = manifestFactsOf(history);
    for (const { id, files } of history.commits.values()) {
      for (const { path, before, after } of files) {
        const set = isManifestPath(path) ? factsOf(after)?.version : undefined;
        if (set !== undefined && set !== factsOf(before)?.version)
          getOrCreate(setters, set, () => new Set<string>()).add(id);
      }
    }
  }
  return [...(setters.get(version) ?? [])];
}
