import { quote } from '../../text/strings';
import { release } from '../examples';
import type { Rule } from '../rule';

export const invisibleCharacter: Rule = {
  id: 'invisible-character',
  severity: 'warning',
  summary: 'A byte order mark or a Unicode line break that hides a release from bloom',
  reason:
    'bloom reads a byte order mark as part of the first line, so it misses a release heading in that line. bloom also ends a line at U+2028 and at a few control characters.',
  wrong: { 'CHANGELOG.rst (saved with a byte order mark)': release('* First release') },
  right: release('* First release'),
  checkChangelog(context) {
    const effect = context.invisibleCharacterEffect();
    if (effect?.misreadTitle === undefined || effect.crashesBloom) return [];
    const { line, column, character, advice, misreadTitle } = effect;
    const message = `${character} makes bloom misread the heading ${quote(misreadTitle)}. ${advice}.`;
    return [{ line, column, endColumn: column + 1, message, key: character }];
  },
};
