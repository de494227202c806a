import { insertAbove } from '../../rst/edits';
import { bulletWidth, markerAt } from '../../rst/markers';
import { positionIn, type Line } from '../../rst/source';
import { mapSome } from '../../text/collections';
import { release } from '../examples';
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
    mapSome(wrappedParagraphs, ({ block: { lines, line }, previous }) => {
      const index = lines.findIndex((each, at) => at > 0 && isBullet(each));
      const first = lines[index];
      // Directly below a list, the paragraph is a wrapped line that lacks its indent, and the bullets are the list's own.
      if (!first || (previous?.type === 'list' && previous.endLine === line - 1)) return undefined;
      const safe =
        !lines[index - 1]?.text.endsWith('::') && lines.slice(index).every((each) => isPlainBullet(each, first));
      const message = 'These bullets have no blank line above them, so a web page shows them as run-on text. Add one.';
      return { ...positionIn(first, 0), message, fix: safe ? [insertAbove(source, first.row, [''])] : undefined };
    }),
};
