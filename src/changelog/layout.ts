/** Where the releases are in an RST document. Checks and edits work on this; the public model is built from it. */
import { parseRst } from '../rst/parse';
import type { Document, Section } from '../rst/tree';
import { visibleText } from '../rst/walk';
import { InputError } from '../text/errors';
import { settleDates } from './date-order';
import { parseHeading, type Heading } from './heading';

/** A section, with what its title means. */
export interface TitledSection<Meaning extends Heading = Heading> extends Section {
  text: string;
  heading: Meaning;
  /** For a release or a pending section: the free-text sections inside it, at any depth. */
  subsections: TitledSection[];
  /** The release or pending section that it lies inside. */
  owner: Part | undefined;
}

export type ReleasePart = TitledSection<Extract<Heading, { kind: 'release' }>>;
export type PendingPart = TitledSection<Extract<Heading, { kind: 'pending' }>>;

/** A release or a pending section: the sections that the REP restricts. */
export type Part = ReleasePart | PendingPart;

export interface Layout {
  document: Document;
  /** Whether the text started with a byte order mark. `document` does not include it. */
  bom: boolean;
  sections: TitledSection[];
  parts: Part[];
  releases: ReleasePart[];
  pending: PendingPart[];
  /** The versions of `parts`, as they are written. */
  versions: Set<string | undefined>;
}

export function isPart(section: TitledSection): section is Part {
  return section.heading.kind === 'release' || section.heading.kind === 'pending';
}

export function parseLayout(text: string): Layout {
  const bom = text.startsWith('\ufeff');
  const document = parseRst(bom ? text.slice(1) : text);
  const open: Part[] = [];
  const sections = document.sections.map(({ title, level, blocks, endLine }): TitledSection => {
    const text = visibleText(title.inlines);
    const section: TitledSection = {
      title,
      level,
      blocks,
      endLine,
      text,
      heading: parseHeading(text),
      subsections: [],
      owner: undefined,
    };
    // A release with a malformed title is a sibling of the release before it, not a subsection.
    if (title.malformed && isPart(section)) section.level = open.at(-1)?.level ?? level;
    while ((open.at(-1)?.level ?? 0) >= section.level) open.pop();
    section.owner = open.at(-1);
    if (isPart(section)) open.push(section);
    else section.owner?.subsections.push(section);
    return section;
  });
  settleDates(sections);
  const parts = sections.filter(isPart);
  return {
    document,
    bom,
    sections,
    parts,
    versions: new Set(parts.map(({ heading }) => heading.version)),
    releases: parts.filter((part): part is ReleasePart => part.heading.kind === 'release'),
    pending: parts.filter((part): part is PendingPart => part.heading.kind === 'pending'),
  };
}

/** The last line of a release or pending section, subsections included. */
export function partEndLine(part: Part): number {
  return (part.subsections.at(-1) ?? part).endLine;
}

/**
 * Whether a subsection of a release is probably a heading for the releases below it, and not a group of this release's
 * changes. That is so if it is numbered like "2.0.x". It is also so if it is the last subsection, has no list, and is
 * empty or has the underline of a higher level.
 */
export function opensSeries(section: TitledSection): boolean {
  const { heading, owner, blocks, title } = section;
  if (heading.kind !== 'other') return false;
  if (heading.numbered) return true;
  if (owner?.subsections.at(-1) !== section || blocks.some(({ type }) => type === 'list')) return false;
  return blocks.length === 0 || title.overlined || '=#*'.includes(title.adornment);
}

/** Whether a section for the version in `title` exists already. A title with no version stands for the pending one. */
export function hasVersion({ versions, pending }: Layout, title: string): boolean {
  const heading = parseHeading(title);
  if (heading.kind === 'pending') return pending.length > 0;
  return heading.kind === 'release' && versions.has(heading.version);
}

/**
 * The pending section, or `undefined` if there is none. Throws if there are two, because a command could not know which
 * to edit.
 */
export function singlePendingSection({ pending: [first, second] }: Layout): PendingPart | undefined {
  if (!second) return first;
  throw new InputError(`there is a pending section at line ${first?.title.textLine} too. Merge the two.`, {
    line: second.title.textLine,
  });
}
