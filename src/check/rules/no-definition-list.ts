import { continueParagraph, insertBelow, isBlank, reindent } from '../../rst/edits';
import { lineStart, offsetOf, type Source } from '../../rst/source';
import type { LabelledItem, EntryList } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import { release } from '../examples';
import { forbid } from '../rule-helpers';
import type { Rule, NestedBlock } from '../rule';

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

function mend({ block, parent }: NestedBlock<EntryList>, source: Source): Edit[] {
  return block.entries.flatMap((entry) => {
    if (parent?.type !== 'list') return asBullets(entry, source);
    if (entry.children[0]?.type !== 'list')
      return continueParagraph(source, entry.line + 1, entry.endLine, entry.margin);
    const crowded = entry !== block.entries.at(-1) && !isBlank(source, entry.endLine + 1);
    return [...nest(entry, entry.margin, source), ...(crowded ? [insertBelow(source, entry.endLine, [''])] : [])];
  });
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
  checkChangelog: forbid(
    'definitionList',
    'The indented line below this one makes a definition list, which REP 132 forbids in a release, and bloom drops or garbles its text. Line the two up, or write nested bullets.',
    mend,
  ),
};
