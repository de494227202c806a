/** The changelogs that notes are made from, in a form small enough to hold thousands of. */
import type { Changelog, Timestamp } from '../../changelog/model';
import { newestFirst, versionKey } from '../../changelog/version';
import { getOrCreate } from '../../text/collections';
import { blankControls, compareText, collapseWhitespace } from '../../text/strings';
import { hasChanges } from './merge';
import { PackedBodies } from './packed';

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
  bodies: PackedBodies;
  /** The pending section, and then from the highest version down. */
  sections: SourceSection[];
}

export interface SourceSection {
  source: NotesSource;
  /** Its place in `source.bodies`. */
  index: number;
  /** `null` for the pending section. */
  version: string | null;
  timestamp: Timestamp | null;
  line: number;
  /** Whether it holds more than a list of contributors. */
  changed: boolean;
}

export function fileOf({ name, changelog, file }: NamedChangelog): string | undefined {
  return file ?? name ?? changelog.package ?? undefined;
}

/** The day in its heading, as `2024-01-10`. */
export function dayOf({ timestamp }: SourceSection): string | undefined {
  return timestamp?.iso.slice(0, 10);
}

/** The same for the sections of one release. Two packages can reach one version years apart. */
export function releaseKey(section: SourceSection): string {
  return `${section.version} ${dayOf(section)}`;
}

/** In order of name. Each changelog is let go before the next is taken. */
export function sourcesOf(changelogs: Iterable<NamedChangelog>): NotesSource[] {
  const sources: NotesSource[] = [];
  const timestamps = new Map<string, Timestamp>();
  for (const named of changelogs) {
    const { pending, releases, package: titled } = named.changelog;
    const all = [
      ...(pending ? [{ ...pending, version: null, timestamp: null }] : []),
      ...[...releases].sort(newestFirst),
    ];
    const bodies = new PackedBodies(all.map(({ body }) => body));
    const name = collapseWhitespace(blankControls(named.name ?? titled ?? ''));
    const source: NotesSource = { name, file: fileOf(named), bodies, sections: [] };
    source.sections = all.map(({ version, timestamp, line, body }, index) => ({
      source,
      index,
      version: version === null ? null : versionKey(version),
      timestamp: timestamp && getOrCreate(timestamps, timestamp.iso, () => timestamp),
      line,
      changed: hasChanges(body),
    }));
    sources.push(source);
  }
  return sources.sort((a, b) => compareText(a.name, b.name));
}

/** Whether the packages count their versions together: releases that they share lead from each one to all the others. */
export function areInStep(sources: NotesSource[]): boolean {
  const leaders = new Map<NotesSource, NotesSource>();
  const leaderOf = (source: NotesSource): NotesSource => {
    let leader = source;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== source) leaders.set(source, leader);
    return leader;
  };
  const firstWith = new Map<string, NotesSource>();
  const released = sources.filter(({ sections }) => sections.some(({ version }) => version !== null));
  for (const source of released) {
    for (const section of source.sections) {
      if (section.version === null) continue;
      const [own, other] = [leaderOf(source), leaderOf(getOrCreate(firstWith, releaseKey(section), () => source))];
      if (own !== other) leaders.set(own, other);
    }
  }
  return new Set(released.map(leaderOf)).size <= 1;
}
