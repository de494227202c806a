import { rowAt } from '../../rst/source';
import { release } from '../examples';
import type { Rule, Violation } from '../rule';

function reportAt(line: number, column: number, message: string): Violation[] {
  return [{ line, column, endColumn: column + 1, message, key: 'encoding' }];
}

export const fileEncoding: Rule = {
  id: 'file-encoding',
  severity: 'error',
  caveatFor: 'all',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A changelog that is not in plain UTF-8',
  reason:
    'bloom crashes on bytes that are not UTF-8, and on UTF-16. An invisible character that breaks a title makes it crash or drop text. rep132 guesses that bytes which are not UTF-8 are Windows-1252.',
  wrong: { 'CHANGELOG.rst (saved as Windows-1252)': release('* Report the tilt in °') },
  right: release('* Report the tilt in °'),
  checkChangelog({ decoded, source, invisibleCharacterEffect, converting }) {
    const line = decoded?.firstInvalidLine;
    if (line !== undefined) {
      const column = Math.max(rowAt(source, line).search(/[\x80-\uffff]/), 0) + 1;
      const cause = 'The file is not valid UTF-8, so it is read as Windows-1252';
      return reportAt(line, column, `${cause}, and bloom crashes on it. Save it as UTF-8.`);
    }
    // rep132 reads the cases below without guessing, so they are not caveats of a conversion.
    if (converting) return [];
    if (decoded?.encoding.startsWith('utf-16')) {
      const result = decoded.bom ? 'crashes on it' : 'finds no release in it';
      return reportAt(1, 1, `The file is in UTF-16, and bloom ${result}. Save it as UTF-8.`);
    }
    const effect = invisibleCharacterEffect();
    if (!effect?.crashesBloom) return [];
    const message = `${effect.character} breaks a title for docutils, so bloom crashes or drops text. ${effect.advice}.`;
    return reportAt(effect.line, effect.column, message);
  },
};
