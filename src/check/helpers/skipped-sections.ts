/** Finds the sections that hold entries but are not read as a release. It goes by their place and their shape. */
import { meansPending, namesGroupOfChanges } from '../../changelog/heading';
import { isPart, type Layout, type TitledSection } from '../../changelog/layout';
import { parseTimestamp } from '../../changelog/timestamp';
import type { Block } from '../../rst/tree';
import { firstBulletInParagraph } from './indentation';

/** The start of `-Add a driver`. A star that is closed again is emphasis. */
const BULLET_WITHOUT_SPACE = /^[-+]\p{L}|^\*\p{L}[^*]*$/u;

/** Bullets count also where a wrong indentation, or a missing blank line or space, hides them. */
export function hasBullets(block: Block): boolean {
  if (block.type === 'paragraph')
    return firstBulletInParagraph(block) !== undefined || BULLET_WITHOUT_SPACE.test(block.lines[0]?.text ?? '');
  if (block.type === 'blockQuote') return block.children.some(hasBullets);
  if (block.type === 'definitionList') return block.entries.some(({ children }) => children.some(hasBullets));
  return block.type === 'list';
}

/** A section that is not inside a release. A `series` has releases inside it, and `other` has none. */
interface OuterSection {
  kind: 'release' | 'series' | 'other';
  section: TitledSection;
  /** Its blocks without comments and link targets. Except for a series, those of its subsections are included. */
  blocks: Block[];
}

/** Whether it is a release, or `heading-near-miss` takes it for one. */
function isMeantAsRelease(section: TitledSection): boolean {
  return isPart(section) || section.heading.kind === 'nearMiss';
}

function isShown({ type }: Block): boolean {
  return type !== 'comment' && type !== 'definition';
}

function shownBlocks(sections: TitledSection[]): Block[] {
  return sections.flatMap(({ blocks }) => blocks).filter(isShown);
}

function listOuterSections(sections: TitledSection[]): OuterSection[] {
  const outer: OuterSection[] = [];
  for (let index = 0; index < sections.length;) {
    const section = sections[index] as TitledSection;
    let end = index + 1;
    while ((sections[end]?.level ?? 0) > section.level) end++;
    const withSubsections = sections.slice(index, end);
    if (!isPart(section) && withSubsections.slice(1).some(isMeantAsRelease)) {
      outer.push({ kind: 'series', section, blocks: shownBlocks([section]) });
      index++;
    } else {
      outer.push({
        kind: isMeantAsRelease(section) ? 'release' : 'other',
        section,
        blocks: shownBlocks(withSubsections),
      });
      index = end;
    }
  }
  return outer;
}

/** Whether a block is one or two words, such as "Added:". */
function isLabel(block: Block): boolean {
  return block.type === 'paragraph' && block.lines.length === 1 && /^\S+(?: \S+)?$/.test(block.lines[0]?.text ?? '');
}

/** The usual first words of an entry. */
const TELLS_OF_CHANGE = /^(?:add|fix|remov|chang|updat|improv|renam|deprecat|support)(?:e|ed|e?s)?\b/i;

/** A section with no bullets can be a remark, such as "Older versions". Its title or its first word must show more. */
function hasEntriesInSentences({ section: { text }, blocks: [first] }: OuterSection): boolean {
  if (first?.type !== 'paragraph') return false;
  const hasDate = /\d{4}-\d\d-\d\d/.test(text) || parseTimestamp(text).timestamp !== undefined;
  return hasDate || meansPending(text) || namesGroupOfChanges(text) || TELLS_OF_CHANGE.test(first.lines[0]?.text ?? '');
}

/** An introduction starts with a sentence about the file, and a section of entries with a change or a label. */
function startsWithEntries(candidate: OuterSection): boolean {
  const [first, second] = candidate.blocks;
  if (candidate.kind !== 'other' || !first) return false;
  return hasBullets(first) || (isLabel(first) && !!second && hasBullets(second)) || hasEntriesInSentences(candidate);
}

function isNumbered({ section: { heading } }: OuterSection): boolean {
  return heading.kind === 'other' && !!heading.numbered;
}

/** The indexes of the first and the last release, widened by the sections of entries that stand right beside them. */
function rangeOfReleases(outer: OuterSection[]): [number, number] {
  const holds = (index: number, test: (each: OuterSection) => boolean): boolean => !!outer[index] && test(outer[index]);
  let first = outer.findIndex(({ kind }) => kind === 'release');
  let last = outer.findLastIndex(({ kind }) => kind === 'release');
  while (holds(first - 1, (above) => startsWithEntries(above) || isNumbered(above))) first--;
  // A list at the end of the file is often one of links or authors. Below an empty release, it holds its entries.
  const isEmpty = outer[last]?.blocks.length === 0;
  while (holds(last + 1, (below) => startsWithEntries(below) && (isEmpty || namesGroupOfChanges(below.section.text))))
    last++;
  return [first, last];
}

export function collectSkippedSections(sections: TitledSection[]): TitledSection[] {
  // In nearly all files, only the title is not a release, and it has no text.
  const mayBeSkipped = ({ heading, owner, blocks }: TitledSection): boolean =>
    heading.kind === 'other' && !owner && blocks.length > 0;
  if (!sections.some(mayBeSkipped)) return [];
  // releases-missing reports a file that has no release at all.
  if (!sections.some(({ heading }) => heading.kind === 'release' || heading.kind === 'nearMiss')) return [];

  const outer = listOuterSections(sections);
  const [first, last] = rangeOfReleases(outer);
  const isSkipped = (candidate: OuterSection, index: number): boolean => {
    const { kind, section, blocks } = candidate;
    if (section.heading.kind !== 'other') return false;
    if (!blocks.some(hasBullets) && !hasEntriesInSentences(candidate)) return false;
    return meansPending(section.text) || (kind === 'other' && index >= first && index <= last);
  };
  return outer.filter(isSkipped).map(({ section }) => section);
}

/** Whether each bullet of a list starts with a link, as in a table of contents. */
function isListOfLinks(block: Block): boolean {
  if (block.type !== 'list') return false;
  return block.items.every(({ children: [first] }) => first?.type === 'paragraph' && first.inlines[0]?.type === 'link');
}

/** The bullets that start a file or stand directly below its title, where the pending section belongs. */
export function findBulletsWithoutHeading({ document, sections, parts }: Layout): Block | undefined {
  const [title] = sections;
  const isFileTitle = title?.heading.kind === 'other' && /change ?log/i.test(title.text);
  const first = [...document.preamble, ...(isFileTitle ? title.blocks : [])].find(isShown);
  return parts.length > 0 && first?.type === 'list' && !isListOfLinks(first) ? first : undefined;
}
