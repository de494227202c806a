import { lastLineOf, type Layout, type ReleasePart } from '../../changelog/layout';
import { versionKey } from '../../changelog/version';
import { SILENCE } from '../disable-comments';
import { release, section } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

function wordsOf(part: ReleasePart, { document }: Layout): string {
  const rows = document.source.rows.slice(part.title.endLine, lastLineOf(part));
  const text = rows.filter((row) => !row.includes(SILENCE)).join('\n');
  // The date counts by its meaning, so that writing it in ISO form is no edit.
  const date = part.heading.date?.timestamp?.iso ?? part.heading.written ?? '';
  return `${date} ${text}`.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();
}

export const releasedSectionEdited: Rule = {
  id: 'released-section-edited',
  severity: 'warning',
  summary: 'A change to a section that is already released (with --since)',
  reason:
    'New entries often land in the top section by mistake, where they claim to be in a release that lacks them. Changes to markup, spacing and the spelling of the date do not count.',
  wrong: {
    'before/CHANGELOG.rst': release('* First release'),
    'CHANGELOG.rst': release('* First release', '* Fix the drift'),
  },
  right: {
    'before/CHANGELOG.rst': release('* First release'),
    'CHANGELOG.rst': `${section('Forthcoming', '* Fix the drift')}\n${release('* First release')}`,
  },
  checkChangelog({ layout, change }) {
    const before = change?.before;
    if (!before) return [];
    const current = new Map([...layout.releases].reverse().map((part) => [versionKey(part.heading.version), part]));
    const earlier = new Map([...before.releases].reverse().map((part) => [versionKey(part.heading.version), part]));
    return [...earlier].flatMap(([version, old]) => {
      const part = current.get(version);
      if (!part)
        return [
          {
            line: 1,
            column: 1,
            message: `The section for ${version} is gone, though that version is released. Put it back.`,
            key: version,
          },
        ];
      if (wordsOf(part, layout) === wordsOf(old, before)) return [];
      return [
        atHeading(
          part,
          `${version} is already released, so its packages lack this edit. Put new changes under "Forthcoming".`,
        ),
      ];
    });
  },
};
