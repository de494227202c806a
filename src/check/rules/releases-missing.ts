import type { Block } from '../../rst/tree';
import { release, section } from '../examples';
import type { Rule } from '../rule';

function isText({ type }: Block): boolean {
  return type !== 'comment' && type !== 'definition' && type !== 'transition';
}

export const releasesMissing: Rule = {
  id: 'releases-missing',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A changelog with text but no release',
  reason: 'Only the text below a heading such as "1.0.0 (2024-01-10)" gets into a package.',
  wrong: section('Changes', '* First release'),
  right: release('* First release'),
  checkChangelog({ layout: { releases, pending, sections, document }, nearMisses, plainTextHeadings }) {
    // A heading that is almost right gets a more specific finding from another rule.
    if (releases.length + nearMisses.length > 0 || plainTextHeadings().length > 0) return [];
    const outside = sections.filter(({ heading, owner }) => heading.kind === 'other' && !owner);
    const first = [document.preamble, ...outside.map(({ blocks }) => blocks)]
      .flat()
      // If there is a pending section, a paragraph is taken as an introduction and only a list is reported.
      .find((block) => (pending.length > 0 ? block.type === 'list' : isText(block)));
    if (!first) return [];
    const message =
      'This changelog has text but no release, so bloom and rep132 leave all this out. Put it below an underlined heading "X.Y.Z (YYYY-MM-DD)", or "Forthcoming".';
    return [{ line: first.line, column: first.column, message, key: 'releases' }];
  },
};
