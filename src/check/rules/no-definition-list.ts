import { continueParagraph, insertBelow, isBlank, reindent } from '../../rst/edits';
import { lineStart, offsetOf, type Source } from '../../rst/source';
import type { EntryList, LabelledItem } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import { release } from '../examples';
import { indentBy, isWrappedText } from '../helpers/indentation';
import { forbid, type Advice } from '../helpers/violations';
import type { ChangelogContext, NestedBlock, Rule } from '../rule';

/** Moves the definition to `margin`, below a blank line. */
function nest({ line, endLine, children }: LabelledItem, margin: number, source: Source): Edit[] {
  const shift = margin - (children[0]?.margin ?? margin);
  return [insertBelow(source, line, ['']), ...reindent(source, line + 1, endLine, (indent) => indent + shift)];
}

function asBullets(entry: LabelledItem, source: Source): Edit[] {
  const { line, endLine, margin, children } = entry;
  const term = insert(offsetOf(source, entry), '* ');
  const [first] = children;
  if (first?.type !== 'paragraph') return [term, ...nest(entry, margin + 2, source)];
  return [
    term,
    insertBelow(source, line, ['']),
    { start: lineStart(source, first.line), end: offsetOf(source, first), text: `${' '.repeat(margin + 2)}* ` },
    ...reindent(source, first.line + 1, endLine, (indent) => indent + margin + 4 - first.margin),
  ];
}

function holdsBullets({ children: [first] }: LabelledItem): boolean {
  return first?.type === 'list' && !isWrappedText(first);
}

function mend({ block, parent }: NestedBlock<EntryList>, source: Source): Edit[] {
  return block.entries.flatMap((entry) => {
    if (parent?.type !== 'list') return asBullets(entry, source);
    if (!holdsBullets(entry)) return continueParagraph(source, entry.line + 1, entry.endLine, entry.margin);
    const crowded = entry !== block.entries.at(-1) && !isBlank(source, entry.endLine + 1);
    return [...nest(entry, entry.margin, source), ...(crowded ? [insertBelow(source, entry.endLine, [''])] : [])];
  });
}

const CAUSE =
  'The indented line below this one makes a definition list, which REP 132 forbids in a release, and bloom drops or garbles its text.';

function advise(placed: NestedBlock<EntryList>, { source, listEndedBy }: ChangelogContext): Advice {
  const { block, parent } = placed;
  const item = listEndedBy(block)?.items.at(-1);
  if (item && block.entries.every(({ children }) => isWrappedText(children[0]))) {
    return {
      message: `${CAUSE} To go on with the bullet above, ${indentBy('them', item.innerMargin)}.`,
      fix: continueParagraph(source, block.line, block.endLine, item.innerMargin),
    };
  }
  const fix = mend(placed, source);
  const [first] = block.entries;
  if (!first || !holdsBullets(first)) return { fix };
  const how = `a blank line below this line, and ${indentBy('them', block.margin + (parent?.type === 'list' ? 0 : 2))}`;
  const start = parent?.type === 'list' ? 'put' : 'make this line a bullet, put';
  return { message: `${CAUSE} For sub-bullets, ${start} ${how}.`, fix };
}

export const noDefinitionList: Rule = {
  id: 'no-definition-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A definition list in a release',
  reason: 'REP 132 forbids it. One line with an indented line directly below makes one, even in a bullet.',
  fix: { stage: 'blocks', does: 'Writes nested bullets. In a bullet, it lines up wrapped text.' },
  wrong: release('Sonar', '  now reports metres'),
  right: release('* Sonar', '', '  * now reports metres'),
  checkChangelog: forbid('definitionList', `${CAUSE} Line the two up, or write nested bullets.`, advise),
};
