import type { Block, Inline } from './tree';

export interface Place {
  /** The block that holds it; none at the top of a section. */
  parent: Block | undefined;
  /** The block before it in the same body. */
  previous: Block | undefined;
}

function bodiesOf(block: Block): Block[][] {
  switch (block.type) {
    case 'list':
      return block.items.map((item) => item.children);
    case 'definitionList':
    case 'fieldList':
    case 'optionList':
      return block.entries.map((entry) => entry.children);
    case 'table':
      return block.rows.flat();
    case 'blockQuote':
    case 'directive':
      return [block.children];
    default:
      return [];
  }
}

/** Visits each block at any depth, in the order of the file. */
export function walk(blocks: Block[], visit: (block: Block, place: Place) => void, parent?: Block): void {
  let previous: Block | undefined;
  for (const block of blocks) {
    visit(block, { parent, previous });
    if (block.type !== 'paragraph') for (const body of bodiesOf(block)) walk(body, visit, block);
    previous = block;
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
