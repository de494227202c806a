/** Adds to the pending section of a changelog. Nothing outside the edit changes. */
import { blocksToContent } from '../changelog/content';
import { FORTHCOMING } from '../changelog/heading';
import { partEndLine, singlePendingSection, parseLayout, type Layout, type PendingPart } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { CONTRIBUTORS, parseContributorsBullet, nameInList } from '../changelog/people';
import { bareText, bullets as bulletList, joinedParagraph, text as plain } from '../changelog/spans';
import { formatRstBullets, formatRstFile, formatRstHeading } from '../changelog/write';
import type { Aliases } from '../history/authors';
import type { ChangeKind } from '../history/conventional';
import { markerLines, markerComments, removeMarkers, type Markers } from '../history/markers';
import { insertAbove, insertBelow, isBlank, replaceLines } from '../rst/edits';
import type { Block, Item, List } from '../rst/tree';
import { applyEdits, type Edit } from '../text/edit';
import { InputError } from '../text/errors';
import { compareText } from '../text/strings';

export interface Additions {
  bullets: Content[][];
  /** Puts the bullets first, as `generate` does with the newest commits. */
  onTop?: boolean;
  /** Bullets that go below the bullet of their kind. */
  groups?: Map<ChangeKind, Content[][]>;
  contributors?: Aliases[];
  /** These replace the markers that the section has. */
  markers?: Markers;
}

/** A section has its groups in this order. */
const GROUP_TITLES: Record<ChangeKind, string> = {
  breaking: 'Breaking changes',
  feature: 'Features',
  fix: 'Fixes',
  other: 'Other changes',
};
const KINDS = Object.keys(GROUP_TITLES) as ChangeKind[];

const KIND_BY_TITLE = new Map(KINDS.map((kind) => [GROUP_TITLES[kind].toLowerCase(), kind]));

function findKindOfTitle(text: string): ChangeKind | undefined {
  return KIND_BY_TITLE.get(text.replace(/:$/, '').toLowerCase());
}

export function isGroupTitle(text: string): boolean {
  return findKindOfTitle(text) !== undefined;
}

function parseGroupTitle([first]: Content[]): ChangeKind | undefined {
  return first?.type === 'paragraph' ? findKindOfTitle(bareText(first.spans)) : undefined;
}

/** A bullet for each kind, with its changes nested below. */
export function groupBullets(groups: Map<ChangeKind, Content[][]>): Content[][] {
  return KINDS.flatMap((kind) => {
    const bodies = groups.get(kind);
    return bodies ? [[joinedParagraph([plain(GROUP_TITLES[kind])]), bulletList(bodies)]] : [];
  });
}

/** The changes in a section, without the titles of groups and the list of contributors. */
export function listEntries(body: Content[]): Content[][] {
  const items = body.flatMap((block) => (block.type === 'list' ? block.items.map((item) => item.body) : [[block]]));
  return items.flatMap((item) => {
    if (parseContributorsBullet(item)) return [];
    return parseGroupTitle(item) ? listEntries(item.slice(1)) : [item];
  });
}

export function countEntries(body: Content[]): number {
  return listEntries(body).length;
}

function isBulletList(block: Block): block is List {
  return block.type === 'list' && !block.ordered;
}

function bulletLists(part: PendingPart): List[] {
  return part.blocks.filter(isBulletList);
}

function contributorNames(item: Item | undefined): string[] | undefined {
  return item && parseContributorsBullet(blocksToContent(item.children));
}

export function contributorsBullet(names: string[]): Content[] {
  return [
    joinedParagraph([plain(`${CONTRIBUTORS} ${[...new Set(names)].sort(compareText).map(nameInList).join(', ')}`)]),
  ];
}

/** Inserts an empty section directly above the first release, below any series heading, with that release's underline. */
function createSection({ sections, document: { source } }: Layout): Edit {
  const first = sections.find(({ heading }) => heading.kind !== 'other')?.title;
  if (first) {
    const gap = first.line > 1 && !isBlank(source, first.line - 1) ? [''] : [];
    return insertAbove(source, first.line, [
      ...gap,
      ...formatRstHeading(FORTHCOMING, first.adornment, first.overlined),
      '',
    ]);
  }
  let last = source.rows.length;
  while (last > 1 && isBlank(source, last)) last--;
  return insertBelow(source, last, ['', ...formatRstHeading(FORTHCOMING)]);
}

/** Adds a separate block at the end of the section, but above the markers. */
function appendBlock(layout: Layout, part: PendingPart, lines: string[]): Edit {
  const { source } = layout.document;
  const markers: Block[] = markerComments(part);
  const above = part.blocks.findLast((block) => !markers.includes(block));
  const line = (above ?? part.title).endLine;
  const gapAbove = above ? [''] : [];
  const gapBelow = isBlank(source, line + 1) ? [] : [''];
  return insertBelow(source, line, [...gapAbove, ...lines, ...gapBelow]);
}

function addBullets(layout: Layout, part: PendingPart, bullets: Content[][], place: 'top' | 'end'): Edit {
  const { source, linkNames } = layout.document;
  const list = bulletLists(part).at(place === 'top' ? 0 : -1);
  const lines = formatRstBullets(bullets, linkNames, list?.items[0]?.marker);
  const last = list?.items.at(-1);
  if (!list || !last) return appendBlock(layout, part, lines);
  if (place === 'top') return insertAbove(source, list.line, lines);
  if (contributorNames(last)) return insertAbove(source, last.line, lines);
  return insertBelow(source, list.endLine, last.children.length > 1 ? ['', ...lines] : lines);
}

/** Adds entries at the top of the list that is nested in `group`, and starts that list if there is none. */
function addBelowGroupTitle({ document: { source, linkNames } }: Layout, group: Item, bodies: Content[][]): Edit {
  const list = group.children.find(isBulletList);
  const column = (list ?? group.children[0])?.column ?? 3;
  const indent = ' '.repeat(column - 1);
  const lines = formatRstBullets(bodies, linkNames, list?.items[0]?.marker).map((line) => line && indent + line);
  return list ? insertAbove(source, list.line, lines) : insertBelow(source, group.endLine, ['', ...lines]);
}

function addToGroup(layout: Layout, part: PendingPart, kind: ChangeKind, bodies: Content[][]): Edit {
  const { source, linkNames } = layout.document;
  const items = bulletLists(part).flatMap((list) => list.items);
  const groupKind = (item: Item): ChangeKind | undefined => parseGroupTitle(blocksToContent(item.children));
  const group = items.find((item) => groupKind(item) === kind);
  if (group) return addBelowGroupTitle(layout, group, bodies);
  const laterKinds = KINDS.slice(KINDS.indexOf(kind) + 1);
  const bullet = groupBullets(new Map([[kind, bodies]]));
  const next = items.find((item) => laterKinds.some((later) => later === groupKind(item)) || contributorNames(item));
  if (!next) return addBullets(layout, part, bullet, 'end');
  return insertAbove(source, next.line, [...formatRstBullets(bullet, linkNames, next.marker), '']);
}

function addContributors(layout: Layout, part: PendingPart, people: Aliases[]): Edit[] {
  const firstNames = (each: Aliases[]): string[] => each.flatMap((names) => names.slice(0, 1));
  const item = bulletLists(part)
    .flatMap(({ items }) => items)
    .findLast(contributorNames);
  if (!item) return [addBullets(layout, part, [contributorsBullet(firstNames(people))], 'end')];
  const known = contributorNames(item) ?? [];
  // A name with a comma in it can have been split, so names are searched in the joined list.
  const listed = `, ${known.join(', ')},`;
  const added = firstNames(people.filter((names) => !names.some((name) => listed.includes(`, ${name},`))));
  if (added.length === 0) return [];
  const { source, linkNames } = layout.document;
  const [paragraph] = blocksToContent(item.children);
  // Sorting the list again would drop its links and other markup, so then the new names go at its end.
  const hasMarkup = paragraph?.type === 'paragraph' && paragraph.spans.some(({ type }) => type !== 'text');
  const body = hasMarkup
    ? [joinedParagraph([...paragraph.spans, plain(`, ${[...new Set(added)].map(nameInList).join(', ')}`)])]
    : contributorsBullet([...known, ...added]);
  return [replaceLines(source, item.line, item.endLine, formatRstBullets([body], linkNames, item.marker))];
}

function countFaultsInPending(layout: Layout): number {
  const part = singlePendingSection(layout);
  if (!part) return 0;
  return layout.document.faults.filter(({ line }) => line >= part.title.line && line <= partEndLine(part)).length;
}

function requireNoNewFaults(before: Layout, after: Layout): void {
  const isIntact =
    singlePendingSection(after) &&
    after.releases.length === before.releases.length &&
    countFaultsInPending(after) <= countFaultsInPending(before);
  if (isIntact) return;
  throw new InputError(
    'adding to the pending section would break the RST around it, so nothing is written. Run "rep132 check --fix" first.',
    { line: before.parts[0]?.title.textLine },
  );
}

/** Adds to the pending section, and creates the section or the file if it is missing. Throws if the RST would break. */
export function addToPending(
  text: string | undefined,
  packageName: string,
  { bullets, onTop, groups, contributors = [], markers }: Additions,
): string {
  const before = parseLayout(text?.trim() ? text : formatRstFile(packageName, []));
  let layout = before;
  // The text is parsed again after each step, because the next step needs the new line numbers.
  const edit = (plan: (part: PendingPart) => Edit[]): void => {
    const part = singlePendingSection(layout);
    const edits = part ? plan(part) : [];
    if (edits.length > 0) layout = parseLayout(applyEdits(layout.document.source.text, edits));
  };
  if (!singlePendingSection(layout))
    layout = parseLayout(applyEdits(layout.document.source.text, [createSection(layout)]));
  if (bullets.length > 0) edit((part) => [addBullets(layout, part, bullets, onTop ? 'top' : 'end')]);
  for (const [kind, bodies] of groups ?? []) edit((part) => [addToGroup(layout, part, kind, bodies)]);
  if (contributors.length > 0) edit((part) => addContributors(layout, part, contributors));
  if (markers) {
    edit((part) => removeMarkers(layout, part));
    edit((part) => [appendBlock(layout, part, markerLines(markers))]);
  }

  requireNoNewFaults(before, layout);
  return layout.document.source.text;
}
