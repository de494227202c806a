/** Reads the `.. rep132-disable: <rule>` comments of a changelog. */
import { partEndLine, type Layout, type Part } from '../changelog/layout';
import type { Position } from '../rst/source';
import type { Block } from '../rst/tree';
import { walk } from '../rst/walk';
import { getOrCreate } from '../text/collections';

export const DISABLE_COMMENT = 'rep132-disable';

/** A comment that turns rules off for the lines of its section. */
interface DisableComment extends Position {
  rules: string[];
  firstLine: number;
  lastLine: number;
}

export function collectDisableComments({ document, sections, parts }: Layout): DisableComment[] {
  const comments: DisableComment[] = [];
  if (!document.source.text.includes(DISABLE_COMMENT)) return comments;
  const collect = (blocks: Block[], firstLine: number, lastLine: number): void =>
    walk(blocks, (block) => {
      if (block.type !== 'comment' || !block.value.startsWith(DISABLE_COMMENT)) return;
      const rules = block.value
        .slice(DISABLE_COMMENT.length)
        .split(/[\s,:]+/)
        .filter(Boolean);
      comments.push({ line: block.line, column: block.column, rules, firstLine, lastLine });
    });

  collect(document.preamble, 1, (sections[0]?.title.line ?? Infinity) - 1);
  const partSet = new Set<unknown>(parts);
  for (const section of sections) {
    // Inside a release or pending section, a comment applies to all of it, including its subsections.
    const part = partSet.has(section) ? (section as Part) : section.owner;
    collect(section.blocks, (part ?? section).title.line, part ? partEndLine(part) : section.endLine);
  }
  return comments;
}

/** Maps each line to the ids of the rules that are turned off for it. */
export function disabledRulesByLine(layout: Layout): Map<number, Set<string>> {
  const lineCount = layout.document.source.rows.length;
  const byLine = new Map<number, Set<string>>();
  const bySection = new Map<number, Set<string>>();
  for (const { rules, firstLine, lastLine } of collectDisableComments(layout)) {
    const ids = getOrCreate(bySection, firstLine, () => {
      const sectionIds = new Set<string>();
      for (let line = firstLine; line <= Math.min(lastLine, lineCount); line++) byLine.set(line, sectionIds);
      return sectionIds;
    });
    for (const id of rules) ids.add(id);
  }
  return byLine;
}
