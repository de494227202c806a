import { continueParagraph, insertAbove, reindent } from '../../rst/edits';
import type { Source } from '../../rst/source';
import type { BlockQuote } from '../../rst/tree';
import type { Edit } from '../../text/edit';
import { release } from '../examples';
import { forbid } from '../rule-helpers';
import type { Rule, NestedBlock } from '../rule';

function lineUp({ block, previous }: NestedBlock<BlockQuote>, source: Source): Edit[] | undefined {
  const [first] = block.children;
  if (!first) return undefined;
  const touching = previous?.endLine === block.line - 1;
  const isList = first.type === 'list';
  if (!isList && touching && previous.type === 'paragraph') {
    return continueParagraph(source, block.line, block.endLine, block.margin);
  }
  // Below a list, it was meant to be inside the last item.
  const item = previous?.type === 'list' ? previous.items.at(-1) : undefined;
  if (!isList && !(item && touching)) return undefined;
  const shift = (item?.innerMargin ?? block.margin) - first.margin;
  const gap = isList && touching ? [insertAbove(source, block.line, [''])] : [];
  return [...gap, ...reindent(source, block.line, block.endLine, (indent) => indent + shift)];
}

export const noBlockQuote: Rule = {
  id: 'no-block-quote',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A block quote in a release',
  reason: 'REP 132 forbids it. Any extra indentation makes one, even one space before a bullet.',
  fix: {
    stage: 'blocks',
    does: 'Lines up bullets and wrapped lines that are indented too far or too little. A real quotation stays.',
  },
  wrong: release(' * Add a sonar driver', ' * Fix the drift'),
  right: release('* Add a sonar driver', '* Fix the drift'),
  checkChangelog: forbid(
    'blockQuote',
    'This indentation makes a block quote, which REP 132 forbids in a release, and bloom drops or garbles its text. Line it up with the text above.',
    lineUp,
  ),
};
