import type { Block, Inline } from './tree';

type Visit = (block: Block, parent: Block | undefined, previous: Block | undefined) => void;

/** Visits each block at any depth, in the order of the file, with the block that holds it and the one before it. */
export function walk(blocks: Block[], visit: Visit, parent?: Block): void {
  let previous: Block | undefined;
  for (const block of blocks) {
    visit(block, parent, previous);
    previous = block;
    if (block.type === 'paragraph') continue;
    if (block.type === 'list') for (const item of block.items) walk(item.children, visit, block);
    else if (block.type === 'table') for (const cell of block.rows.flat()) walk(cell, visit, block);
    else if ('entries' in block) for (const entry of block.entries) walk(entry.children, visit, block);
    else if ('children' in block) walk(block.children, visit, block);
  }
}

/** The text that a reader sees. */
export function visibleText(inlines: Inline[]): string {
  let text = '';
  for (const inline of inlines) {
    text += inline.type === 'substitution' && inline.replacement ? visibleText(inline.replacement) : inline.value;
  }
  return text;
}
