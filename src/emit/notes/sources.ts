/** The changelogs that notes are made from, in a form that uses little memory. */
import type { Changelog, Content, Timestamp } from '../../changelog/model';
import { newestFirst, versionKey } from '../../changelog/version';
import { getOrCreate } from '../../text/collections';
import { blankControls, compareText, collapseWhitespace } from '../../text/strings';
import { hasChanges } from './merge';

export interface NamedChangelog {
  /** Default: the name in its title. */
  name?: string | null;
  changelog: Changelog;
  /** What warnings and errors call it. Default: its name. */
  file?: string;
}

export interface NotesSource {
  name: string;
  file: string | undefined;
  /** The pending section, and then from the highest version down. */
  sections: SourceSection[];
}

export interface SourceSection {
  source: NotesSource;
  /**
   * The body as JSON; `sectionBody` parses it. Notes need all changelogs in memory before the first release can be
   * written, and for a whole distribution objects take too much of it.
   */
  bodyJson: Buffer;
  /** `null` for the pending section. */
  version: string | null;
  timestamp: Timestamp | null;
  line: number;
  /** Whether it contains more than a list of contributors. */
  changed: boolean;
}

export function sectionBody({ bodyJson }: SourceSection): Content[] {
  return JSON.parse(bodyJson.toString()) as Content[];
}

export function nameForMessages({ name, changelog, file }: NamedChangelog): string | undefined {
  return file ?? name ?? changelog.package ?? undefined;
}

/** The day in its heading, as `2024-01-10`. */
export function releaseDay({ timestamp }: SourceSection): string | undefined {
  return timestamp?.iso.slice(0, 10);
}

/**
 * A key that the sections of one release share. It includes the day, because two packages can reach the same version
 * years apart.
 */
export function releaseKey(section: SourceSection): string {
  return `${section.version} ${releaseDay(section)}`;
}

/** Returns the sources sorted by name. No parsed changelog is kept, so only one needs to be in memory at a time. */
export function collectSources(changelogs: Iterable<NamedChangelog>): NotesSource[] {
  const sources: NotesSource[] = [];
  // Packages that are released together share one timestamp object, to save memory.
  const timestamps = new Map<string, Timestamp>();
  for (const named of changelogs) {
    const { pending, releases, package: nameInTitle } = named.changelog;
    const all = [
      ...(pending ? [{ ...pending, version: null, timestamp: null }] : []),
      ...[...releases].sort(newestFirst),
    ];
    const name = collapseWhitespace(blankControls(named.name ?? nameInTitle ?? ''));
    const source: NotesSource = { name, file: nameForMessages(named), sections: [] };
    source.sections = all.map(({ version, timestamp, line, body }) => ({
      source,
      bodyJson: Buffer.from(JSON.stringify(body)),
      version: version === null ? null : versionKey(version),
      timestamp: timestamp && getOrCreate(timestamps, timestamp.iso, () => timestamp),
      line,
      changed: hasChanges(body),
    }));
    sources.push(source);
  }
  return sources.sort((a, b) => compareText(a.name, b.name));
}

/**
 * Whether the packages are versioned together. Two packages are connected if they have a release in common, and all
 * must be connected, directly or through others.
 */
export function areVersionedTogether(sources: NotesSource[]): boolean {
  // This is a union-find structure: connected packages have the same root.
  const parents = new Map<NotesSource, NotesSource>();
  const findRoot = (source: NotesSource): NotesSource => {
    let root = source;
    for (let next = parents.get(root); next; next = parents.get(root)) root = next;
    if (root !== source) parents.set(source, root);
    return root;
  };
  const firstWithRelease = new Map<string, NotesSource>();
  const released = sources.filter(({ sections }) => sections.some(({ version }) => version !== null));
  for (const source of released) {
    for (const section of source.sections) {
      if (section.version === null) continue;
      const root = findRoot(source);
      const otherRoot = findRoot(getOrCreate(firstWithRelease, releaseKey(section), () => source));
      if (root !== otherRoot) parents.set(root, otherRoot);
    }
  }
  return new Set(released.map(findRoot)).size <= 1;
}
