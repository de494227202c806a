import { rowAt } from '../../rst/source';
import { release } from '../examples';
import type { Rule } from '../rule';

export const fileEncoding: Rule = {
  id: 'file-encoding',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A changelog that is not in UTF-8',
  reason: 'rep132 reads it as Windows-1252, which is a guess. bloom crashes on it.',
  wrong: { 'CHANGELOG.rst (saved as Windows-1252)': release('* Report the tilt in °') },
  right: release('* Report the tilt in °'),
  checkChangelog({ decoded, source }) {
    const line = decoded?.strayLine;
    if (line === undefined) return [];
    const column = Math.max(rowAt(source, line).search(/[\x80-\uffff]/), 0) + 1;
    const message =
      'The file is not valid UTF-8, so it is read as Windows-1252, and bloom crashes on it. Save it as UTF-8.';
    return [{ line, column, endColumn: column + 1, message, key: 'encoding' }];
  },
};
