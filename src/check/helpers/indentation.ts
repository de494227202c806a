/** What the rules on indentation share. One badly indented line often breaks several of them. */
import { reindent } from '../../rst/edits';
import { bulletWidth, isAdornment } from '../../rst/markers';
import type { Line, Source } from '../../rst/source';
import type { Block, List, Paragraph } from '../../rst/tree';
import { pushAll } from '../../text/collections';
import type { Edit } from '../../text/edit';
import { plural } from '../../text/strings';
import type { ChangelogContext } from '../rule';
import type { Advice } from './violations';

/** `Indent them by 2 spaces`, or what says the same of no spaces. */
export function indentBy(what: 'it' | 'them', margin: number): string {
  return margin === 0 ? `start ${what} in the first column` : `indent ${what} by ${plural(margin, 'space')}`;
}

/** A wrapped line such as "2)" or "3. Then" reads as a numbered list, but one of a single item that is not the first. */
export function isWrappedText(block: Block | undefined): boolean {
  if (block?.type !== 'list') return block?.type === 'paragraph';
  const [item, second] = block.items;
  return block.ordered && !!item && !second && (item.children.length === 0 || !/^\(?[1ai#][.)]/i.test(item.marker));
}

/** The first line, below its own first, at which a paragraph has swallowed a bullet. */
export function swallowedBullet({ lines }: Paragraph): Line | undefined {
  return lines.find((line, index) => index > 0 && bulletWidth(line.text) > 1);
}

/**
 * A wrapped line with no indent ends its list, and starts a paragraph that swallows all the bullets below it. This
 * indents that line and each later one like it, so that a list is mended in one go.
 */
export function rejoin(list: List, { lines }: Paragraph, source: Source): Edit[] {
  const edits: Edit[] = [];
  let margin = list.items.at(-1)?.innerMargin ?? 0;
  for (const [index, line] of lines.entries()) {
    // An underlined line is a title that lacks the blank line above it.
    if (index > 0 && isAdornment(lines[index + 1]?.text ?? '')) break;
    const number = list.ordered && index > 0 ? /^(?:\d+|#)[.)] +/.exec(line.text)?.[0].length : 0;
    const width = number || bulletWidth(line.text);
    if (width > 0) margin = line.margin + width;
    else
      pushAll(
        edits,
        reindent(source, line.row, line.row, () => margin),
      );
  }
  return edits;
}

/** For an indented line that is at fault only because the paragraph above it has swallowed bullets. */
export function adviseOnCause(above: Block | undefined, context: ChangelogContext): Advice | undefined {
  const bullet = above?.type === 'paragraph' ? swallowedBullet(above) : undefined;
  if (!bullet || above?.type !== 'paragraph') return undefined;
  const list = context.listEndedBy(above);
  if (!list)
    return { message: `Put a blank line above line ${bullet.row}, so that the bullets from there on are a list.` };
  return {
    message: `The cause is line ${above.line}, which ends the list. Line that up with the text of its bullet.`,
    fix: rejoin(list, above, context.source),
  };
}
