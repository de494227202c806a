import { readHeading } from '../../changelog/heading';
import { hasVersion } from '../../changelog/layout';
import { writeHeading } from '../../changelog/write';
import { isBlank, replaceLines } from '../../rst/edits';
import { isAdornment } from '../../rst/markers';
import { positionIn, rowAt, type Line } from '../../rst/source';
import type { Block } from '../../rst/tree';
import { quote } from '../../text/strings';
import { release } from '../examples';
import type { Rule, Violation, ChangelogContext } from '../rule';

/** The lines of running text that stand outside any list. */
function outerLines(block: Block): Line[] {
  if (block.type === 'paragraph') return block.lines;
  if (block.type === 'blockQuote') return block.children.flatMap(outerLines);
  return block.type === 'definitionList' ? block.entries.flatMap(({ label }) => label.lines) : [];
}

function checkLine(line: Line, { layout, source }: ChangelogContext): Violation[] {
  const underlined = isAdornment(rowAt(source, line.row + 1).trim());
  const heading = readHeading(line.text.replace(/^#+ /, ''));
  if (heading.kind === 'other' || heading.standard === undefined) return [];
  // A bare version or word in running text is no heading.
  if (!underlined && !line.text.startsWith('#') && heading.kind !== 'pending' && !heading.standard.includes('('))
    return [];

  const model = layout.parts[0]?.title;
  const lines = writeHeading(heading.standard, model?.adornment, model?.overlined);
  const above = line.row > 1 && !isBlank(source, line.row - 1) ? [''] : [];
  const edit = replaceLines(source, line.row, line.row + (underlined ? 1 : 0), [...above, ...lines]);
  const message = `${quote(line.text)} is read as plain text, so bloom and rep132 see no release here. Give it a blank line above, an underline, and no indentation.`;
  return [{ ...positionIn(line, 0), message, fix: hasVersion(layout, heading.standard) ? undefined : [edit] }];
}

export const headingNotATitle: Rule = {
  id: 'heading-not-a-title',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A release heading that RST reads as plain text',
  reason:
    'A heading needs a blank line above it, an underline, and no indentation. Without them the release is no section, and its changes count as part of the one above.',
  fix: { stage: 'headings', rewords: true, does: 'Makes it a title, unless the file already has that version.' },
  wrong: '## 1.0.0 (2024-01-10)\n* First release\n',
  right: release('* First release'),
  checkChangelog(context) {
    const { document } = context.layout;
    const blocks = [...document.preamble];
    document.sections.forEach((section) =>
      section.blocks.forEach((block) => block.type !== 'list' && blocks.push(block)),
    );
    return blocks.flatMap(outerLines).flatMap((line) => checkLine(line, context));
  },
};
