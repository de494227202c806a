/** Builds the context for a notes template. The changes of a release are parsed only when the template uses them. */
import { FORTHCOMING, changelogTitle } from '../../changelog/heading';
import { calendarDay, formatHeadingDate } from '../../changelog/timestamp';
import { compareVersions } from '../../changelog/version';
import { getOrCreate, groupBy } from '../../text/collections';
import { blankControls, compareText, collapseWhitespace } from '../../text/strings';
import { arrangeUnderHeadings, mergeSections, type Group, type HeadedChanges } from './merge';
import { parseSelection, selectSections, type LatestMode, type NotesSelection, type NotesWarning } from './select';
import {
  areVersionedTogether,
  releaseDay,
  releaseKey,
  sectionBody,
  collectSources,
  type NamedChangelog,
  type NotesSource,
  type SourceSection,
} from './sources';
import { buildTimeline, type Timeline } from './timeline';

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
  /** The same changes, with each package in one heading only. The heading is empty in the notes of one package. */
  parts: HeadedChanges[];
  contributors: string[];
}

interface NotesRelease extends ReleaseHeading, ReleaseChanges {
  /**
   * The packages in the release, if it has no changes and the version alone does not identify them. Otherwise empty.
   */
  unchanged: string[];
}

interface NotesPackage {
  name: string;
  anchor: string;
  /**
   * With `by: release`, links to the releases of the context. With `by: package`, the full releases of this package.
   */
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
  /** The page of the repository's web site that shows the commits of a single release. Only `render` knows it. */
  compareUrl: string | null;
}

/** The sections that share a version and a day. */
type ReleaseSections = [SourceSection, ...SourceSection[]];

/** A template can collapse the package names of a group that has more than this many. */
const FEW_PACKAGES = 4;

/** Returns a function that makes unique anchors. It appends the day or a number to an anchor that is already used. */
function makeAnchorGenerator(): (wanted: string, day?: string) => string {
  const uses = new Map<string, number>();
  const uniqueAnchor = (wanted: string, day?: string): string => {
    const count = (uses.get(wanted) ?? 0) + 1;
    uses.set(wanted, count);
    return count === 1 ? wanted : uniqueAnchor(`${wanted}-${day ?? count}`);
  };
  return uniqueAnchor;
}

function releaseHeading(
  [first, ...others]: ReleaseSections,
  uniqueAnchor: (wanted: string, day?: string) => string,
): ReleaseHeading {
  const { version, timestamp } = first;
  const sameTime = others.every((other) => other.timestamp?.iso === timestamp?.iso);
  const date = timestamp && (sameTime ? formatHeadingDate(timestamp) : (releaseDay(first) ?? null));
  const label = version ?? FORTHCOMING;
  return {
    version,
    label,
    date,
    epoch: timestamp && (sameTime ? timestamp.epoch : calendarDay(timestamp)),
    title: date ? `${label} (${date})` : label,
    anchor: uniqueAnchor(version ? `v${version}` : 'forthcoming', releaseDay(first)),
  };
}

/** A changelog with no package.xml may not name its package, and a heading must not be empty. */
function shownName({ name }: NotesSource): string {
  return name || 'Unnamed package';
}

function singlePackageChanges(sections: SourceSection[]): ReleaseChanges {
  const body = sections.flatMap(sectionBody);
  const groups = body.length > 0 ? [{ packages: [], body, many: false }] : [];
  return { groups, parts: arrangeUnderHeadings(groups, []), contributors: [] };
}

function mergedChanges(sections: SourceSection[], allNames: string[]): ReleaseChanges {
  const { groups, contributors } = mergeSections(sections, ({ source }) => shownName(source), sectionBody);
  return {
    groups: groups.map((group) => ({ ...group, many: group.packages.length > FEW_PACKAGES })),
    parts: arrangeUnderHeadings(groups, allNames),
    contributors,
  };
}

/**
 * Returns a function that adds its changes to a release as getters. To save memory, only the result
 * for the most recently used release is cached, and all releases share the same getter functions.
 */
function lazyChanges(
  computeChanges: (sections: SourceSection[]) => ReleaseChanges,
): <T extends object>(release: T, sections: SourceSection[]) => T & ReleaseChanges {
  const sectionsByRelease = new Map<object, SourceSection[]>();
  let last: { release: object; changes: ReleaseChanges } | undefined;
  const getter = (key: keyof ReleaseChanges): PropertyDescriptor => ({
    enumerable: true,
    get(this: object) {
      if (last?.release !== this) last = { release: this, changes: computeChanges(sectionsByRelease.get(this) ?? []) };
      return last.changes[key];
    },
  });
  const getters = { groups: getter('groups'), parts: getter('parts'), contributors: getter('contributors') };
  return <T extends object>(release: T, sections: SourceSection[]) => {
    sectionsByRelease.set(release, sections);
    return Object.defineProperties(release, getters) as T & ReleaseChanges;
  };
}

/** Groups sections into releases. The pending one comes first, and then the newest. */
function groupIntoReleases(sections: SourceSection[], byDay: boolean): ReleaseSections[] {
  const compare = ([a]: ReleaseSections, [b]: ReleaseSections): number => {
    if (a.version === null || b.version === null) return a.version === null ? -1 : 1;
    const days = compareText(releaseDay(b) ?? '', releaseDay(a) ?? '');
    const versions = compareVersions(b.version, a.version);
    return byDay ? days || versions : versions || days;
  };
  return ([...groupBy(sections, releaseKey).values()] as ReleaseSections[]).sort(compare);
}

function packageAnchor({ name }: NotesSource): string {
  return name.replace(/[^\w-]+/g, '-') || 'package';
}

type NotesIndex = Pick<NotesContext, 'releases' | 'packages'>;

function listByRelease(chosen: SourceSection[], sources: NotesSource[], independent: boolean): NotesIndex {
  const workspace = sources.length > 1;
  const allNames = [...new Set(sources.map(shownName))];
  const uniqueAnchor = makeAnchorGenerator();
  const all = groupIntoReleases(chosen, independent);
  const byVersion = groupBy(all, ([{ version }]) => version);
  const changedIn = new Map<NotesSource, Pick<NotesRelease, 'label' | 'anchor'>[]>();
  const withChanges = lazyChanges(workspace ? (sections) => mergedChanges(sections, allNames) : singlePackageChanges);
  const releases = all.map((sections): NotesRelease => {
    const heading = releaseHeading(sections, uniqueAnchor);
    const changed = workspace ? sections.filter(({ changed }) => changed) : sections;
    const link = { label: heading.label, anchor: heading.anchor };
    for (const source of new Set(changed.map(({ source }) => source)))
      getOrCreate(changedIn, source, () => []).push(link);
    const needsNames = changed.length === 0 && (independent || byVersion.get(heading.version)?.length !== 1);
    const unchanged = needsNames && heading.version !== null ? sections.map(({ source }) => shownName(source)) : [];
    return withChanges(Object.assign(heading, { unchanged }), sections);
  });
  const packages = [...changedIn]
    .map(([source, releases]) => ({ name: shownName(source), anchor: uniqueAnchor(packageAnchor(source)), releases }))
    .sort((a, b) => compareText(a.name, b.name));
  return { releases, packages };
}

function listByPackage(chosen: SourceSection[]): NotesIndex {
  const uniqueAnchor = makeAnchorGenerator();
  const changed = groupBy(
    chosen.filter(({ changed }) => changed),
    ({ source }) => source,
  );
  const packages = [...changed].map(([source, sections]): NotesPackage => {
    const anchor = uniqueAnchor(packageAnchor(source));
    return {
      name: shownName(source),
      anchor,
      get releases() {
        const uniqueInPackage = makeAnchorGenerator();
        return groupIntoReleases(sections, false).map((releaseSections) => ({
          ...releaseHeading(releaseSections, (wanted, day) => uniqueInPackage(`${anchor}.${wanted}`, day)),
          ...singlePackageChanges(releaseSections),
          unchanged: [],
        }));
      },
    };
  });
  return { releases: [], packages };
}

function chooseTitle(sources: NotesSource[], { title = '', workspaceName }: ContextOptions): string {
  if (blankControls(title).trim() !== '') return title;
  if (sources.length > 1) return workspaceName ? `Changelog for ${workspaceName}` : 'Changelog';
  return sources[0]?.name ? changelogTitle(sources[0].name) : 'Changelog';
}

function latestMode(byPackage: boolean, independent: boolean): LatestMode {
  if (byPackage) return 'each';
  return independent ? 'day' : 'version';
}

export function notesContext(changelogs: Iterable<NamedChangelog>, options: ContextOptions): NotesContext {
  const choice = parseSelection(options);
  const sources = collectSources(changelogs);
  const workspace = sources.length > 1;
  const independent = !areVersionedTogether(sources);
  const byPackage = options.by === 'package';
  const chosen = selectSections(sources, choice, latestMode(byPackage, independent), options.onWarning);
  const { releases, packages } = byPackage ? listByPackage(chosen) : listByRelease(chosen, sources, independent);
  return {
    title: collapseWhitespace(blankControls(chooseTitle(sources, options))),
    single: options.release !== undefined,
    workspace,
    independent,
    byPackage,
    releases,
    packages,
    timeline: buildTimeline(releases),
    compareUrl: null,
  };
}
