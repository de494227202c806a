import type { FaultLog } from './faults';
import type { Block, Section } from './tree';

function checkTransitions(blocks: Block[], faults: FaultLog): void {
  blocks.forEach((block, index) => {
    if (block.type !== 'transition') return;
    const before = blocks[index - 1];
    let detail = '';
    if (!before || (before.type === 'title' && !before.malformed))
      detail = 'A section cannot start with a dividing line.';
    else if (before.type === 'transition') detail = 'Two dividing lines cannot follow each other.';
    else if (index === blocks.length - 1) detail = 'A file cannot end with a dividing line.';
    if (detail) faults.add({ kind: 'misplaced-transition', line: block.line, column: 1, detail, block });
  });
}

/** Splits the top-level blocks at their titles. Each style of title takes its level from where it first appears. */
export function splitSections(
  blocks: Block[],
  lastLine: number,
  faults: FaultLog,
): { preamble: Block[]; sections: Section[] } {
  const preamble: Block[] = [];
  const sections: Section[] = [];
  const styles: string[] = [];
  let level = 0;
  let current: Section | undefined;
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block;
    if (block.type !== 'title') {
      (current?.blocks ?? preamble).push(block);
      continue;
    }
    const style = block.overlined ? block.adornment.repeat(2) : block.adornment;
    const wanted = styles.indexOf(style) + 1 || styles.length + 1;
    if (!block.malformed && wanted > level + 1) {
      block.malformed = true;
      const detail = 'The underline of this title skips a level, given the styles of the titles above it.';
      faults.add({ kind: 'malformed-title', line: block.textLine, column: 1, detail });
    }
    if (!block.malformed) {
      styles[wanted - 1] = style;
      level = wanted;
    }
    if (current) current.endLine = block.line - 1;
    current = { title: block, level: block.malformed ? level + 1 : level, blocks: [], endLine: lastLine };
    sections.push(current);
  }
  checkTransitions(blocks, faults);
  return { preamble, sections };
}
