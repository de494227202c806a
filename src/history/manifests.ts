/** What old revisions of package.xml say. They need not be well-formed, and there are thousands, so they are searched and not parsed. */
import { versionKey } from '../changelog/version';
import { isManifestPath } from '../manifest/file-names';
import { entryOf } from '../text/collections';
import type { Commit, History } from './commits';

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
      : entryOf(known, id, () => {
          const text = (history.texts.get(id) ?? '').replace(/<!--[^]*?(?:-->|$)/g, '');
          const version = /<version\b[^<>]*>\s*([\d.]+)\s*</.exec(text)?.[1];
          return { name: /<name>\s*([^<\s]+)/.exec(text)?.[1], version: version && versionKey(version) };
        });
}

/** The versions that a commit gave to any package. */
export function versionsSetBy(history: History, { files }: Commit): string[] {
  const factsOf = manifestFactsOf(history);
  return files.flatMap(({ path, before, after }) => {
    const version = isManifestPath(path) ? factsOf(after)?.version : undefined;
    return version !== undefined && version !== factsOf(before)?.version ? [version] : [];
  });
}
