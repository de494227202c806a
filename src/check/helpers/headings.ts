/** Finds the lines that read as a release heading, but that RST takes for running text. */
import { readHeading } from '../../changelog/heading';
import { hasVersion, type Layout } from '../../changelog/layout';
import { isBlank } from '../../rst/edits';
import { bulletWidth, isAdornment } from '../../rst/markers';
import { lineOf } from '../../rst/reader';
import { rowAt, type Position, type Source } from '../../rst/source';
import type { Block, Fault, Paragraph } from '../../rst/tree';

export interface StrayHeading extends Position {
  text: string;
  /** How the REP would have it written, if there is one answer. */
  standard: string | undefined;
  /** Its first and last line, with any overline and underline. */
  first: number;
  last: number;
  /** It is marked or set apart as a heading, so it is no wrapped line of prose. */
  plain: boolean;
}

function isRule(source: Source, line: number): boolean {
  const text = rowAt(source, line).trim();
  return text.length > 1 && isAdornment(text);
}

/** Adds the lines of running text that stand outside any list. */
function addOuterLines(block: Block, lines: Set<number>): void {
  if (block.type === 'paragraph') block.lines.forEach(({ row }) => lines.add(row));
  else if (block.type === 'blockQuote') block.children.forEach((child) => addOuterLines(child, lines));
  else if (block.type === 'definitionList') block.entries.forEach(({ line }) => lines.add(line));
}

function strayAt(source: Source, line: number, outer: boolean): StrayHeading | undefined {
  const row = rowAt(source, line);
  const text = row.trim();
  if (bulletWidth(text) > 0) return undefined;
  const heading = readHeading(text.replace(/^#+ /, ''));
  if (heading.kind === 'other') return undefined;
  const { standard } = heading;
  const underlined = isRule(source, line + 1);
  const below = rowAt(source, line + 1).trim();
  const first = underlined && rowAt(source, line - 1).trim() === below && isBlank(source, line - 2) ? line - 1 : line;
  const apart = isBlank(source, first - 1);
  const marked = underlined || text.startsWith('#');
  // A bare version or word in running text is no heading, and nor is one above the dashes that a squash leaves.
  const whole = heading.kind === 'pending' || !!standard?.includes('(');
  if (outer ? !marked && !whole : !whole || !(apart || below.length >= text.length)) return undefined;
  const alone = apart && row.startsWith(text) && (below === '' || bulletWidth(below) > 0);
  const column = row.indexOf(text) + 1;
  return { line, column, text, standard, first, last: underlined ? line + 1 : line, plain: marked || alone };
}

/** The faults that an indented heading causes, on its own line or on its underline. */
const SIGNS: Fault['kind'][] = ['misplaced-title', 'unexpected-unindent', 'unexpected-indent'];

export function strayHeadingsIn({ document }: Layout, wrapped: { block: Paragraph }[]): StrayHeading[] {
  const { source, preamble, sections, faults } = document;
  const outer = new Set<number>();
  preamble.forEach((block) => addOuterLines(block, outer));
  sections.forEach(({ blocks }) => {
    if (blocks.length > 1 || blocks[0]?.type !== 'list') blocks.forEach((block) => addOuterLines(block, outer));
  });

  const lines = new Set(outer);
  for (const { kind, line } of faults) {
    if (!SIGNS.includes(kind)) continue;
    if (isRule(source, line)) lines.add(line - 1);
    else if (isRule(source, line + 1) && /^\s/.test(rowAt(source, line))) lines.add(line);
  }
  wrapped.forEach(({ block: { lines: own } }) => {
    for (let at = 2; at < own.length; at++) if (isAdornment(lineOf(own, at).text)) lines.add(lineOf(own, at - 1).row);
  });
  return [...lines].sort((a, b) => a - b).flatMap((line) => strayAt(source, line, outer.has(line)) ?? []);
}

/** What to do instead, if writing the heading `standard` at `line` would only bring another fault. */
export function insteadOfHeading(layout: Layout, standard: string, line: number): string | undefined {
  const heading = readHeading(standard);
  if (heading.kind !== 'pending')
    return hasVersion(layout, standard) ? 'That version has a section already: merge the two' : undefined;
  if (line > (layout.releases[0]?.title.line ?? Infinity)) {
    const dated = `${heading.version ?? 'X.Y.Z'} (YYYY-MM-DD)`;
    return `Below a release it cannot be pending: write "${dated}", or move its text into the section above`;
  }
  return layout.pending.length > 0 ? 'There is a pending section already: merge the two' : undefined;
}
