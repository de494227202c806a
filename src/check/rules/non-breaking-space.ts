import { lineStart } from '../../rst/source';
import { release } from '../examples';
import type { Rule } from '../rule';

const SPECIAL_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;

export const nonBreakingSpace: Rule = {
  id: 'non-breaking-space',
  severity: 'warning',
  summary: 'A non-breaking space where RST needs a plain one',
  reason: 'Text pasted from a web page can hold spaces that look plain but do not indent, or do not end a bullet mark.',
  fix: { stage: 'characters', does: 'Puts plain spaces in their place.' },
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
