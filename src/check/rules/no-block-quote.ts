import { continueParagraph, insertAbove, reindent } from '../../rst/edits';
import type { BlockQuote } from '../../rst/tree';
import { release } from '../examples';
import { adviseOnParagraphAbove, describeIndent, isWrappedText } from '../helpers/indentation';
import { forbidBlock, type Advice } from '../helpers/violations';
import type { ChangelogContext, NestedBlock, Rule } from '../rule';

const CAUSE =
  'This indentation makes a block quote, which REP 132 forbids in a release, and bloom drops or damages its text.';

function adviseOnAlignment({ block, previous }: NestedBlock<BlockQuote>, { source }: ChangelogContext): Advice {
  const [first] = block.children;
  if (!first) return {};
  const isDirectlyBelow = previous?.endLine === block.line - 1;
  const isList = first.type === 'list' && !(isDirectlyBelow && isWrappedText(first));
  if (!isList && isDirectlyBelow && previous.type === 'paragraph') {
    return { fix: continueParagraph(source, block.line, block.endLine, block.margin) };
  }
  // Indented text below a list was meant to be inside the list's last item.
  const item = previous?.type === 'list' ? previous.items.at(-1) : undefined;
  if (!isList && !(item && isDirectlyBelow)) return {};
  const margin = item?.innerMargin ?? block.margin;
  const moved = reindent(source, block.line, block.endLine, (indent) => indent + margin - first.margin);
  if (!isList) return { message: `To continue the bullet above, ${describeIndent('it', margin)}.`, fix: moved };
  if (!isDirectlyBelow || previous.type === 'title')
    return { message: `Keep the bullets, but ${describeIndent('them', margin)}.`, fix: moved };
  return {
    message: `Put a blank line above the bullets, and ${describeIndent('them', margin)}.`,
    fix: [insertAbove(source, block.line, ['']), ...moved],
  };
}

function advise(nested: NestedBlock<BlockQuote>, context: ChangelogContext): Advice {
  const { block, previous } = nested;
  const alignment = adviseOnAlignment(nested, context);
  const cause = previous?.endLine === block.line - 1 ? adviseOnParagraphAbove(previous, context) : undefined;
  const advice = cause?.message ?? alignment.message;
  return { message: advice && `${CAUSE} ${advice}`, fix: cause?.fix ?? alignment.fix };
}

export const noBlockQuote: Rule = {
  id: 'no-block-quote',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A block quote in a release',
  reason:
    'REP 132 forbids block quotes in a release. Any extra indentation makes a block quote, even one space before a bullet.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Corrects the indentation of bullets and wrapped lines. It does not change a real quotation.',
  },
  wrong: release(' * Add a sonar driver', ' * Fix the drift'),
  right: release('* Add a sonar driver', '* Fix the drift'),
  checkChangelog: forbidBlock('blockQuote', `${CAUSE} Line it up with the text above.`, advise),
};
