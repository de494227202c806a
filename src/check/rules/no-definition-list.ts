import { continueParagraph, insertBelow, isBlank, reindent } from '../../rst/edits';
import { lineStart, offsetAt, type Source } from '../../rst/source';
import type { EntryList, LabelledItem } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import { release } from '../examples';
import { describeIndent, isWrappedText } from '../helpers/indentation';
import { forbidBlock, type Advice } from '../helpers/violations';
import type { ChangelogContext, NestedBlock, Rule } from '../rule';

/** Moves the definition to `margin`, below a blank line. */
function nestDefinition({ line, endLine, children }: LabelledItem, margin: number, source: Source): Edit[] {
  const shift = margin - (children[0]?.margin ?? margin);
  return [insertBelow(source, line, ['']), ...reindent(source, line + 1, endLine, (indent) => indent + shift)];
}

function convertToBullets(entry: LabelledItem, source: Source): Edit[] {
  const { line, endLine, margin, children } = entry;
  const term = insert(offsetAt(source, entry), '* ');
  const [first] = children;
  if (first?.type !== 'paragraph') return [term, ...nestDefinition(entry, margin + 2, source)];
  return [
    term,
    insertBelow(source, line, ['']),
    { start: lineStart(source, first.line), end: offsetAt(source, first), text: `${' '.repeat(margin + 2)}* ` },
    ...reindent(source, first.line + 1, endLine, (indent) => indent + margin + 4 - first.margin),
  ];
}

function startsWithBullets({ children: [first] }: LabelledItem): boolean {
  return first?.type === 'list' && !isWrappedText(first);
}

function fixEntries({ block, parent }: NestedBlock<EntryList>, source: Source): Edit[] {
  return block.entries.flatMap((entry) => {
    if (parent?.type !== 'list') return convertToBullets(entry, source);
    if (!startsWithBullets(entry)) return continueParagraph(source, entry.line + 1, entry.endLine, entry.margin);
    const needsBlankLineBelow = entry !== block.entries.at(-1) && !isBlank(source, entry.endLine + 1);
    return [
      ...nestDefinition(entry, entry.margin, source),
      ...(needsBlankLineBelow ? [insertBelow(source, entry.endLine, [''])] : []),
    ];
  });
}

const CAUSE =
  'The indented line below this one makes a definition list, which REP 132 forbids in a release, and bloom drops or damages its text.';

function advise(nestedBlock: NestedBlock<EntryList>, { source, listEndedBy }: ChangelogContext): Advice {
  const { block, parent } = nestedBlock;
  const item = listEndedBy(block)?.items.at(-1);
  if (item && block.entries.every(({ children }) => isWrappedText(children[0]))) {
    return {
      message: `${CAUSE} To continue the bullet above, ${describeIndent('them', item.innerMargin)}.`,
      fix: continueParagraph(source, block.line, block.endLine, item.innerMargin),
    };
  }
  const fix = fixEntries(nestedBlock, source);
  const [first] = block.entries;
  if (!first || !startsWithBullets(first)) return { fix };
  const isInBullet = parent?.type === 'list';
  const indent = describeIndent('them', isInBullet ? block.margin : block.margin + 2);
  const firstStep = isInBullet ? '' : 'make this line a bullet, ';
  return { message: `${CAUSE} For sub-bullets, ${firstStep}put a blank line below this line, and ${indent}.`, fix };
}

export const noDefinitionList: Rule = {
  id: 'no-definition-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A definition list in a release',
  reason:
    'REP 132 forbids definition lists in a release. A line with an indented line directly below it makes a definition list, even inside a bullet.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Writes nested bullets. Inside a bullet, it corrects the indentation of wrapped lines.',
  },
  wrong: release('Sonar', '  now reports metres'),
  right: release('* Sonar', '', '  * now reports metres'),
  checkChangelog: forbidBlock('definitionList', `${CAUSE} Line the two up, or write nested bullets.`, advise),
};
