/** Helpers for the rules on indentation. One badly indented line often breaks several of them. */
import { reindent } from '../../rst/edits';
import { bulletWidth, isAdornment } from '../../rst/markers';
import type { Line, Source } from '../../rst/source';
import type { Block, List, Paragraph } from '../../rst/tree';
import { pushAll } from '../../text/collections';
import type { Edit } from '../../text/edit';
import { plural } from '../../text/strings';
import type { ChangelogContext } from '../rule';
import type { Advice } from './violations';

/** Advice such as "indent them by 2 spaces", or "start them in the first column" for a margin of 0. */
export function describeIndent(what: 'it' | 'them', margin: number): string {
  return margin === 0 ? `start ${what} in the first column` : `indent ${what} by ${plural(margin, 'space')}`;
}

/**
 * Whether a block can be the continuation of a wrapped line. RST reads a line such as "2)" or "3. Then" as a numbered
 * list. It counts as wrapped text if that list has one item, which is empty or does not start the numbering.
 */
export function isWrappedText(block: Block | undefined): boolean {
  if (block?.type !== 'list') return block?.type === 'paragraph';
  const [item, secondItem] = block.items;
  if (!block.ordered || !item || secondItem) return false;
  return item.children.length === 0 || !/^\(?[1ai#][.)]/i.test(item.marker);
}

/** The first line that looks like a bullet, but that RST reads as a continuation of the paragraph. */
export function firstBulletInParagraph({ lines }: Paragraph): Line | undefined {
  return lines.find((line, index) => index > 0 && bulletWidth(line.text) > 1);
}

/**
 * A wrapped line with no indent ends its list, and RST reads all the bullets below it as one paragraph. This indents
 * every such line of that paragraph, so that one round fixes the whole list.
 */
export function indentWrappedLines(list: List, { lines }: Paragraph, source: Source): Edit[] {
  const edits: Edit[] = [];
  let margin = list.items.at(-1)?.innerMargin ?? 0;
  for (const [index, line] of lines.entries()) {
    // An underlined line is a title that lacks the blank line above it.
    if (index > 0 && isAdornment(lines[index + 1]?.text ?? '')) break;
    const number = list.ordered && index > 0 ? /^(?:\d+|#)[.)] +/.exec(line.text)?.[0].length : 0;
    const width = number || bulletWidth(line.text);
    if (width > 0) {
      margin = line.margin + width;
    } else {
      const indentEdits = reindent(source, line.row, line.row, () => margin);
      pushAll(edits, indentEdits);
    }
  }
  return edits;
}

/** Advice for an indented line that is only wrong because RST reads the bullets above it as a paragraph. */
export function adviseOnParagraphAbove(above: Block | undefined, context: ChangelogContext): Advice | undefined {
  if (above?.type !== 'paragraph') return undefined;
  const bullet = firstBulletInParagraph(above);
  if (!bullet) return undefined;
  const list = context.listEndedBy(above);
  if (!list)
    return { message: `Put a blank line above line ${bullet.row}, so that the bullets from there on are a list.` };
  return {
    message: `The cause is line ${above.line}, which ends the list. Line that up with the text of its bullet.`,
    fix: indentWrappedLines(list, above, context.source),
  };
}
