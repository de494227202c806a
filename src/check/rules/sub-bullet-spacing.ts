import { insertAbove } from '../../rst/edits';
import { bulletWidth, markerAt } from '../../rst/markers';
import { columnIn, type Line } from '../../rst/source';
import { mapDefined } from '../../text/collections';
import { release } from '../examples';
import { indentBy, swallowedBullet } from '../helpers/indentation';
import type { Rule } from '../rule';

function isBullet({ text }: Line): boolean {
  return bulletWidth(text) > 1;
}

/** Whether the line would be one more bullet of plain text in the list that `first` starts. */
function isPlainBullet(line: Line, first: Line): boolean {
  const text = line.text.slice(bulletWidth(line.text));
  return (
    isBullet(line) &&
    line.text[0] === first.text[0] &&
    !text.endsWith('::') &&
    markerAt([{ ...line, text }], 0).kind === 'text'
  );
}

const CAUSE = 'These bullets have no blank line above them, so a web page shows them as run-on text.';

/** What else has to change, or the blank line alone would bring a warning. */
function furtherSteps(lines: Line[], first: Line): string {
  const mixed = lines.some((line) => isBullet(line) && line.text[0] !== first.text[0]);
  const indent = indentBy('them', first.margin + bulletWidth(first.text));
  return (
    (mixed ? `, start each bullet with "${first.text[0]}"` : '') +
    (lines.every(isBullet) ? '' : `, and where lines go on with a bullet, ${indent}`)
  );
}

export const subBulletSpacing: Rule = {
  id: 'sub-bullet-spacing',
  severity: 'info',
  summary: 'Bullets with no blank line above them',
  reason:
    'RST starts a list only after a blank line. Without one, a web page shows the bullets as one run-on paragraph.',
  fix: {
    stage: 'blocks',
    does: 'Adds the blank line when nothing but bullets follows. With text between them, it is not clear where that belongs.',
  },
  wrong: release('* Rework the driver', '  * Read in blocks', '  * Retry once'),
  right: release('* Rework the driver', '', '  * Read in blocks', '  * Retry once'),
  checkChangelog: ({ wrappedParagraphs, source }) =>
    mapDefined(wrappedParagraphs, ({ block, previous }) => {
      const { lines } = block;
      const first = swallowedBullet(block);
      // Directly below a list, the paragraph is a wrapped line that lacks its indent, and the bullets are the list's own.
      if (!first || (previous?.type === 'list' && previous.endLine === block.line - 1)) return undefined;
      const index = lines.indexOf(first);
      const rest = lines.slice(index);
      const safe = !lines[index - 1]?.text.endsWith('::') && rest.every((each) => isPlainBullet(each, first));
      const [line, column] = [first.row, columnIn(first, 0)];
      if (safe) return { line, column, message: `${CAUSE} Add one.`, fix: [insertAbove(source, line, [''])] };
      return { line, column, message: `${CAUSE} Add one${furtherSteps(rest, first)}.` };
    }),
};
