import { insertAbove } from '../../rst/edits';
import { bulletWidth, markerAt } from '../../rst/markers';
import { columnIn, type Line } from '../../rst/source';
import { mapDefined } from '../../text/collections';
import { release } from '../examples';
import { describeIndent, firstBulletInParagraph } from '../helpers/indentation';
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

/** Advice on what else must change, for cases where adding only the blank line would cause a warning. */
function describeFurtherSteps(lines: Line[], first: Line): string {
  const hasMixedMarkers = lines.some((line) => isBullet(line) && line.text[0] !== first.text[0]);
  const indent = describeIndent('them', first.margin + bulletWidth(first.text));
  const markerStep = hasMixedMarkers ? `, start each bullet with "${first.text[0]}"` : '';
  const indentStep = lines.every(isBullet) ? '' : `, and where lines continue a bullet, ${indent}`;
  return markerStep + indentStep;
}

export const subBulletSpacing: Rule = {
  id: 'sub-bullet-spacing',
  severity: 'info',
  offByDefault: true,
  summary: 'Bullets with no blank line above them',
  reason:
    'RST starts a list only after a blank line. Without the blank line, a web page shows the bullets as one long paragraph. The catkin tools write a list in a commit message like that, so the rule is off unless the config turns it on.',
  fix: {
    stage: 'blocks',
    reach: 'text',
    does: 'Adds the blank line, if only bullets follow. If there is other text between the bullets, you must decide where that text belongs.',
  },
  wrong: release('* Rework the driver', '  * Read in blocks', '  * Retry once'),
  right: release('* Rework the driver', '', '  * Read in blocks', '  * Retry once'),
  checkChangelog: ({ wrappedParagraphs, source }) =>
    mapDefined(wrappedParagraphs, ({ block, previous }) => {
      const { lines } = block;
      const first = firstBulletInParagraph(block);
      // A paragraph directly below a list is a wrapped line without its indent, and the bullets belong to that list.
      if (!first || (previous?.type === 'list' && previous.endLine === block.line - 1)) return undefined;
      const index = lines.indexOf(first);
      const rest = lines.slice(index);
      const canFix = !lines[index - 1]?.text.endsWith('::') && rest.every((each) => isPlainBullet(each, first));
      const [line, column] = [first.row, columnIn(first, 0)];
      if (canFix) return { line, column, message: `${CAUSE} Add one.`, fix: [insertAbove(source, line, [''])] };
      return { line, column, message: `${CAUSE} Add one${describeFurtherSteps(rest, first)}.` };
    }),
};
