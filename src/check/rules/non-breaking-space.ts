import { lineStart } from '../../rst/source';
import { release } from '../examples';
import type { Rule } from '../rule';

const SPECIAL_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;

export const nonBreakingSpace: Rule = {
  id: 'non-breaking-space',
  severity: 'warning',
  summary: 'A non-breaking space where RST needs a normal space',
  reason:
    'Text that is pasted from a web page can have special spaces that look normal. RST does not accept them as indentation, or after the mark of a bullet. In the wrong example, the space after the star is U+00A0.',
  fix: { stage: 'characters', does: 'Replaces them with normal spaces.' },
  wrong: release('*\u00a0Add a sonar driver'),
  right: release('* Add a sonar driver'),
  checkChangelog({ source }) {
    if (!SPECIAL_SPACE.test(source.text)) return [];
    return source.rows.flatMap((row, index) => {
      const prefix = /^\s*(?:[-+*]\s+)?/.exec(row)?.[0] ?? '';
      const offset = prefix.search(SPECIAL_SPACE);
      if (offset < 0 || prefix === row) return [];
      const start = lineStart(source, index + 1);
      const fix = [{ start, end: start + prefix.length, text: prefix.split(SPECIAL_SPACE).join(' ') }];
      const message =
        'This is a non-breaking space, so the line is not read as a bullet or as indented. Type a plain space.';
      return [{ line: index + 1, column: offset + 1, endColumn: offset + 2, message, fix }];
    });
  },
};
