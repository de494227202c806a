import type { Block, Inline } from './tree';

type Visit = (block: Block, parent: Block | undefined, previous: Block | undefined) => void;

/** Visits each block at any depth, in the order of the file, with the block that holds it and the one before it. */
export function walk(blocks: Block[], visit: Visit, parent?: Block): void {
  // The parser's inner loops use an index, because for-of is several times slower until V8 optimizes the code.
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Block;
    visit(block, parent, index > 0 ? blocks[index - 1] : undefined);
    if (block.type !== 'paragraph') walkInside(block, visit);
  }
}

function walkInside(block: Block, visit: Visit): void {
  if (block.type === 'list') block.items.forEach((item) => walk(item.children, visit, block));
  else if (block.type === 'table') block.rows.flat().forEach((cell) => walk(cell, visit, block));
  else if ('entries' in block) block.entries.forEach((entry) => walk(entry.children, visit, block));
  else if ('children' in block) walk(block.children, visit, block);
}

/** The text that a reader sees. */
export function visibleText(inlines: Inline[]): string {
  const only = inlines.length === 1 ? inlines[0] : undefined;
  if (only?.type === 'text') return only.value;
  let text = '';
  for (const inline of inlines) {
    text += inline.type === 'substitution' && inline.replacement ? visibleText(inline.replacement) : inline.value;
  }
  return text;
}
