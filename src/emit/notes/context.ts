/** What a template for notes gets. Changes are unpacked only when it asks for them. */
import { FORTHCOMING, titleFor } from '../../changelog/heading';
import type { Content } from '../../changelog/model';
import { calendarDay, headingForm } from '../../changelog/timestamp';
import { compareVersions } from '../../changelog/version';
import { getOrCreate, groupBy } from '../../text/collections';
import { blankControls, compareText, collapseWhitespace } from '../../text/strings';
import { mergeSections, type Group } from './merge';
import { readSelection, select, type NotesSelection, type NotesWarning } from './select';
import {
  areInStep,
  dayOf,
  releaseKey,
  sourcesOf,
  type NamedChangelog,
  type NotesSource,
  type SourceSection,
} from './sources';
import { timelineOf, type Timeline } from './timeline';

export const GROUPINGS = ['release', 'package'] as const;

export interface ContextOptions extends NotesSelection {
  /** Default: `release`. */
  by?: (typeof GROUPINGS)[number];
  title?: string;
  /** For the title of notes on several packages. */
  workspaceName?: string;
  onWarning?: (warning: NotesWarning) => void;
}

interface ReleaseHeading {
  /** `null` for the pending section. */
  version: string | null;
  label: string;
  date: string | null;
  epoch: number | null;
  title: string;
  anchor: string;
}

interface ReleaseChanges {
  groups: (Group & { many: boolean })[];
  contributors: string[];
}

interface NotesRelease extends ReleaseHeading, ReleaseChanges {
  /** Whose release it is, if it has no changes and its version does not tell. */
  unchanged: string[];
}

interface NotesPackage {
  name: string;
  anchor: string;
  /** By release, they lead to those of the context. By package, they are the package's own. */
  releases: Pick<NotesRelease, 'label' | 'anchor'>[] | NotesRelease[];
}

export interface NotesContext {
  title: string;
  /** One release was asked for, so the page needs no title. */
  single: boolean;
  workspace: boolean;
  /** The packages have versions of their own, so releases are in order of date. */
  independent: boolean;
  byPackage: boolean;
  releases: NotesRelease[];
  packages: NotesPackage[];
  timeline: Timeline | null;
}

/** The sections that share a version and a day. */
type Together = [SourceSection, ...SourceSection[]];

/** A page folds the names of a group that has more packages than this. */
const FEW_PACKAGES = 4;

/** Gives out anchors, each one once. */
function anchorMaker(): (wanted: string, day?: string) => string {
  const uses = new Map<string, number>();
  const claim = (wanted: string, day?: string): string => {
    const count = (uses.get(wanted) ?? 0) + 1;
    uses.set(wanted, count);
    return count === 1 ? wanted : claim(`${wanted}-${day ?? count}`);
  };
  return claim;
}

function headingOf([first, ...others]: Together, anchorOf: (wanted: string, day?: string) => string): ReleaseHeading {
  const { version, timestamp } = first;
  const sameTime = others.every((other) => other.timestamp?.iso === timestamp?.iso);
  const date = timestamp && (sameTime ? headingForm(timestamp) : (dayOf(first) ?? null));
  const label = version ?? FORTHCOMING;
  return {
    version,
    label,
    date,
    epoch: timestamp && (sameTime ? timestamp.epoch : calendarDay(timestamp)),
    title: date ? `${label} (${date})` : label,
    anchor: anchorOf(version ? `v${version}` : 'forthcoming', dayOf(first)),
  };
}

function bodyOf({ source, index }: SourceSection): Content[] {
  return source.bodies.at(index);
}

function ownChanges(sections: SourceSection[]): ReleaseChanges {
  const body = sections.flatMap(bodyOf);
  return { groups: body.length > 0 ? [{ packages: [], body, many: false }] : [], contributors: [] };
}

function mergedChanges(sections: SourceSection[]): ReleaseChanges {
  const { groups, contributors } = mergeSections(sections, ({ source }) => source.name, bodyOf);
  return { groups: groups.map((group) => ({ ...group, many: group.packages.length > FEW_PACKAGES })), contributors };
}

/**
 * Gives releases their changes as getters, which keep only the result for the last release that was asked. All share
 * the same two functions: with its own, each of a distribution's releases would take kilobytes.
 */
function lazyChanges(
  changesOf: (sections: SourceSection[]) => ReleaseChanges,
): <T extends object>(release: T, sections: SourceSection[]) => T & ReleaseChanges {
  const sectionsOf = new Map<object, SourceSection[]>();
  let last: { release: object; changes: ReleaseChanges } | undefined;
  const getter = (key: keyof ReleaseChanges): PropertyDescriptor => ({
    enumerable: true,
    get(this: object) {
      if (last?.release !== this) last = { release: this, changes: changesOf(sectionsOf.get(this) ?? []) };
      return last.changes[key];
    },
  });
  const getters = { groups: getter('groups'), contributors: getter('contributors') };
  return <T extends object>(release: T, sections: SourceSection[]) => {
    sectionsOf.set(release, sections);
    return Object.defineProperties(release, getters) as T & ReleaseChanges;
  };
}

/** The pending sections, and then the newest first. */
function releasesIn(sections: SourceSection[], byDay: boolean): Together[] {
  const compare = ([a]: Together, [b]: Together): number => {
    if (a.version === null || b.version === null) return a.version === null ? -1 : 1;
    const [days, versions] = [compareText(dayOf(b) ?? '', dayOf(a) ?? ''), compareVersions(b.version, a.version)];
    return byDay ? days || versions : versions || days;
  };
  return ([...groupBy(sections, releaseKey).values()] as Together[]).sort(compare);
}

function packageAnchor({ name }: NotesSource): string {
  return name.replace(/[^\w-]+/g, '-') || 'package';
}

type NotesIndex = Pick<NotesContext, 'releases' | 'packages'>;

function listByRelease(chosen: SourceSection[], workspace: boolean, independent: boolean): NotesIndex {
  const anchorOf = anchorMaker();
  const all = releasesIn(chosen, independent);
  const byVersion = groupBy(all, ([{ version }]) => version);
  const changedIn = new Map<NotesSource, Pick<NotesRelease, 'label' | 'anchor'>[]>();
  const withChanges = lazyChanges(workspace ? mergedChanges : ownChanges);
  const releases = all.map((sections): NotesRelease => {
    const heading = headingOf(sections, anchorOf);
    const changed = workspace ? sections.filter(({ changed }) => changed) : sections;
    const link = { label: heading.label, anchor: heading.anchor };
    for (const source of new Set(changed.map(({ source }) => source)))
      getOrCreate(changedIn, source, () => []).push(link);
    const needsNames = changed.length === 0 && (independent || byVersion.get(heading.version)?.length !== 1);
    const unchanged = needsNames && heading.version !== null ? sections.map(({ source }) => source.name) : [];
    return withChanges(Object.assign(heading, { unchanged }), sections);
  });
  const packages = [...changedIn]
    .map(([source, releases]) => ({ name: source.name, anchor: anchorOf(packageAnchor(source)), releases }))
    .sort((a, b) => compareText(a.name, b.name));
  return { releases, packages };
}

function listByPackage(chosen: SourceSection[]): NotesIndex {
  const anchorOf = anchorMaker();
  const changed = groupBy(
    chosen.filter(({ changed }) => changed),
    ({ source }) => source,
  );
  const packages = [...changed].map(([source, sections]): NotesPackage => {
    const anchor = anchorOf(packageAnchor(source));
    return {
      name: source.name,
      anchor,
      get releases() {
        const ownAnchorOf = anchorMaker();
        return releasesIn(sections, false).map((together) => ({
          ...headingOf(together, (wanted, day) => ownAnchorOf(`${anchor}.${wanted}`, day)),
          ...ownChanges(together),
          unchanged: [],
        }));
      },
    };
  });
  return { releases: [], packages };
}

function titleOf(sources: NotesSource[], { title, workspaceName }: ContextOptions): string {
  if (title !== undefined) return title;
  if (sources.length > 1) return workspaceName ? `Changelog for ${workspaceName}` : 'Changelog';
  return sources[0]?.name ? titleFor(sources[0].name) : 'Changelog';
}

export function notesContext(changelogs: Iterable<NamedChangelog>, options: ContextOptions): NotesContext {
  const choice = readSelection(options);
  const sources = sourcesOf(changelogs);
  const [workspace, independent, byPackage] = [sources.length > 1, !areInStep(sources), options.by === 'package'];
  const chosen = select(sources, choice, byPackage ? 'each' : independent ? 'day' : 'version', options.onWarning);
  const { releases, packages } = byPackage ? listByPackage(chosen) : listByRelease(chosen, workspace, independent);
  return {
    title: collapseWhitespace(blankControls(titleOf(sources, options))),
    single: options.release !== undefined,
    workspace,
    independent,
    byPackage,
    releases,
    packages,
    timeline: timelineOf(releases),
  };
}
