/** Changelogs for readers: Markdown, HTML and text. */
import html from '../../../templates/html.hbs';
import markdown from '../../../templates/markdown.hbs';
import text from '../../../templates/text.hbs';
import { FORTHCOMING, titleFor } from '../../changelog/heading';
import type { Changelog, ChangelogSection, Timestamp } from '../../changelog/model';
import { headingForm } from '../../changelog/timestamp';
import { compareVersions, isVersion, versionKey } from '../../changelog/version';
import { entryOf, groupBy, mostCommon } from '../../text/collections';
import { InputError, RunError } from '../../text/errors';
import { blankControls, compareText, quote } from '../../text/strings';
import { mergeSections, type Group } from './merge';
import { applyTemplate } from '../template';
import { timelineOf, type Timeline } from './timeline';

export type NotesFormat = 'markdown' | 'html' | 'text';

export interface NamedChangelog {
  name: string | null;
  changelog: Changelog;
}

export interface NotesSelection {
  /** A version, `latest` or `forthcoming`. */
  release?: string;
  /** Both ends are included. */
  from?: string;
  to?: string;
}

interface NotesRelease {
  /** `null` for the pending section. */
  version: string | null;
  label: string;
  date: string | null;
  epoch: number | null;
  title: string;
  anchor: string;
  groups: (Group & { many: boolean })[];
  contributors: string[];
}

export interface NotesContext {
  title: string;
  /** One release was asked for, so the page needs no title. */
  single: boolean;
  workspace: boolean;
  releases: NotesRelease[];
  packages: { name: string; releases: { label: string; anchor: string }[] }[];
  timeline: Timeline | null;
}

interface Member {
  name: string;
  version: string | null;
  timestamp: Timestamp | null;
  section: ChangelogSection;
}

/** A page folds the names of a group that has more packages than this. */
const FEW_PACKAGES = 4;

function versionOption(value: string, others = ''): string {
  const version = value.replace(/^v/, '');
  if (!isVersion(version)) throw new RunError(`${quote(value)} is no version. Use X.Y.Z${others}.`);
  return versionKey(version);
}

/** `null` stands for the pending section. */
function select(versions: (string | null)[], { release, from, to }: NotesSelection): (string | null)[] {
  const released = versions.filter((version) => version !== null).sort((a, b) => compareVersions(b, a));
  if (release === undefined && from === undefined && to === undefined)
    return versions.includes(null) ? [null, ...released] : released;
  let chosen: (string | null)[];
  if (release === undefined) {
    const [low, high] = [from, to].map((end) => (end === undefined ? undefined : versionOption(end)));
    chosen = released.filter(
      (version) => compareVersions(version, low ?? version) >= 0 && compareVersions(version, high ?? version) <= 0,
    );
  } else {
    const word = release.toLowerCase();
    const wanted =
      word === 'forthcoming'
        ? null
        : word === 'latest'
          ? released[0]
          : versionOption(release, ', latest or forthcoming');
    chosen = versions.filter((version) => version === wanted);
  }
  if (chosen.length > 0) return chosen;
  const known =
    released.length > 0
      ? `Choose one from ${released.at(-1)} to ${released[0]}.`
      : 'Add a section "X.Y.Z (YYYY-MM-DD)".';
  throw new InputError(
    `there is no ${release === undefined ? 'release in that range' : `section for ${quote(release)}`}. ${known}`,
  );
}

function releaseOf(version: string | null, members: Member[], workspace: boolean): NotesRelease {
  const iso = mostCommon(members.flatMap(({ timestamp }) => timestamp?.iso ?? []));
  const timestamp = members.find((member) => iso && member.timestamp?.iso === iso)?.timestamp;
  const date = timestamp ? headingForm(timestamp) : null;
  const label = version ?? FORTHCOMING;
  const body = workspace ? [] : members.flatMap(({ section }) => section.body);
  const { groups, contributors } = workspace
    ? mergeSections(members)
    : { groups: body.length > 0 ? [{ packages: [], body }] : [], contributors: [] };
  return {
    version,
    label,
    date,
    epoch: timestamp?.epoch ?? null,
    title: date ? `${label} (${date})` : label,
    anchor: version ? `v${version}` : 'forthcoming',
    groups: groups.map((group) => ({ ...group, many: group.packages.length > FEW_PACKAGES })),
    contributors,
  };
}

export function notesContext(given: NamedChangelog[], selection: NotesSelection, workspaceName: string): NotesContext {
  const sources = given
    .map(({ name, changelog }) => ({ name: name ?? '', changelog }))
    .sort((a, b) => compareText(a.name, b.name));
  const workspace = sources.length > 1;
  const members = sources.flatMap(({ name, changelog: { pending, releases } }): Member[] => [
    ...(pending ? [{ name, version: null, timestamp: null, section: pending }] : []),
    ...releases.map((section) => ({
      name,
      version: versionKey(section.version),
      timestamp: section.timestamp,
      section,
    })),
  ]);
  const byVersion = groupBy(members, ({ version }) => version);
  const releases = select([...byVersion.keys()], selection).map((version) =>
    releaseOf(version, byVersion.get(version) ?? [], workspace),
  );

  const changedIn = new Map<string, NotesContext['packages'][number]['releases']>();
  for (const { label, anchor, groups } of releases) {
    const names = workspace ? groups.flatMap(({ packages }) => packages) : sources.map(({ name }) => name);
    for (const name of new Set(names)) entryOf(changedIn, name, () => []).push({ label, anchor });
  }
  const name = sources[0]?.name;
  return {
    title: workspace ? `Changelog for ${workspaceName}` : name ? titleFor(name) : 'Changelog',
    single: selection.release !== undefined,
    workspace,
    releases,
    packages: [...changedIn]
      .map(([name, releases]) => ({ name, releases }))
      .sort((a, b) => compareText(a.name, b.name)),
    timeline: timelineOf(releases),
  };
}

export function notesText(context: NotesContext, format: NotesFormat, template?: string): string {
  const output = applyTemplate(template ?? { markdown, html, text }[format], context, format === 'html');
  return template === undefined ? blankControls(output) : output;
}
