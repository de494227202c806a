import { partEndLine, type Layout, type ReleasePart } from '../../changelog/layout';
import { versionKey } from '../../changelog/version';
import { DISABLE_COMMENT } from '../disable-comments';
import { release, section } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

/** The date and the words of a release, without markup and spacing. */
function comparableText(part: ReleasePart, { document }: Layout): string {
  const rows = document.source.rows.slice(part.title.endLine, partEndLine(part));
  const text = rows.filter((row) => !row.includes(DISABLE_COMMENT)).join('\n');
  // The parsed date is compared, so that rewriting a date in ISO form does not count as an edit.
  const date = part.heading.date?.timestamp?.iso ?? part.heading.written ?? '';
  return `${date} ${text}`.replace(/[^\p{L}\p{N}]+/gu, ' ').trim();
}

/** If a version has two sections, the upper one is used. */
function releasesByVersion({ releases }: Layout): Map<string, ReleasePart> {
  return new Map([...releases].reverse().map((part) => [versionKey(part.heading.version), part]));
}

export const releasedSectionEdited: Rule = {
  id: 'released-section-edited',
  severity: 'warning',
  summary: 'A change to a section that is already released (with --since)',
  reason:
    'People often add a new entry to the top section by mistake. The changelog then lists the change in a release that does not have it. Changes to markup, to spacing and to the format of the date are not reported.',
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
    const current = releasesByVersion(layout);
    return [...releasesByVersion(before)].flatMap(([version, oldPart]) => {
      const part = current.get(version);
      if (!part) {
        const message = `The section for ${version} is gone, but that version is released. Put it back.`;
        return [{ line: 1, column: 1, message, key: version }];
      }
      if (comparableText(part, layout) === comparableText(oldPart, before)) return [];
      const message = `${version} is already released, so its packages do not have this edit. Put new changes under "Forthcoming".`;
      return [atHeading(part, message)];
    });
  },
};
