import { lastLineOf, type Layout, type Part } from '../changelog/layout';
import type { Position } from '../rst/source';
import type { Block } from '../rst/tree';
import { walk } from '../rst/walk';

export const SILENCE = 'rep132-disable';

/** A comment that turns rules off for the lines of its section. */
export interface Silence extends Position {
  rules: string[];
  first: number;
  last: number;
}

export function silencesIn({ document, sections, parts }: Layout): Silence[] {
  const silences: Silence[] = [];
  if (!document.source.text.includes(SILENCE)) return silences;
  const collect = (blocks: Block[], first: number, last: number): void =>
    walk(blocks, (block) => {
      if (block.type !== 'comment' || !block.value.startsWith(SILENCE)) return;
      const rules = block.value
        .slice(SILENCE.length)
        .split(/[\s,:]+/)
        .filter(Boolean);
      silences.push({ line: block.line, column: block.column, rules, first, last });
    });

  collect(document.preamble, 1, (sections[0]?.title.line ?? Infinity) - 1);
  const restricted = new Set<unknown>(parts);
  for (const section of sections) {
    const part = restricted.has(section) ? (section as Part) : section.owner;
    collect(section.blocks, (part ?? section).title.line, part ? lastLineOf(part) : section.endLine);
  }
  return silences;
}
