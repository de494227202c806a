import { continueParagraph, insertAbove, reindent } from '../../rst/edits';
import type { BlockQuote } from '../../rst/tree';
import { release } from '../examples';
import { adviseOnCause, indentBy, isWrappedText } from '../helpers/indentation';
import { forbid, type Advice } from '../helpers/violations';
import type { ChangelogContext, NestedBlock, Rule } from '../rule';

const CAUSE =
  'This indentation makes a block quote, which REP 132 forbids in a release, and bloom drops or garbles its text.';

function lineUp({ block, previous }: NestedBlock<BlockQuote>, { source }: ChangelogContext): Advice {
  const [first] = block.children;
  if (!first) return {};
  const touching = previous?.endLine === block.line - 1;
  const isList = first.type === 'list' && !(touching && isWrappedText(first));
  if (!isList && touching && previous.type === 'paragraph') {
    return { fix: continueParagraph(source, block.line, block.endLine, block.margin) };
  }
  // Below a list, it was meant to be inside the last item.
  const item = previous?.type === 'list' ? previous.items.at(-1) : undefined;
  if (!isList && !(item && touching)) return {};
  const margin = item?.innerMargin ?? block.margin;
  const moved = reindent(source, block.line, block.endLine, (indent) => indent + margin - first.margin);
  if (!isList) return { message: `To go on with the bullet above, ${indentBy('it', margin)}.`, fix: moved };
  if (!touching || previous.type === 'title')
    return { message: `Keep the bullets, but ${indentBy('them', margin)}.`, fix: moved };
  return {
    message: `Put a blank line above the bullets, and ${indentBy('them', margin)}.`,
    fix: [insertAbove(source, block.line, ['']), ...moved],
  };
}

function advise(placed: NestedBlock<BlockQuote>, context: ChangelogContext): Advice {
  const { block, previous } = placed;
  const own = lineUp(placed, context);
  const cause = previous?.endLine === block.line - 1 ? adviseOnCause(previous, context) : undefined;
  const mend = cause?.message ?? own.message;
  return { message: mend && `${CAUSE} ${mend}`, fix: cause?.fix ?? own.fix };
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
  checkChangelog: forbid('blockQuote', `${CAUSE} Line it up with the text above.`, advise),
};
