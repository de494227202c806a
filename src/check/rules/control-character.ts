import { positionAt } from '../../rst/source';
import { release } from '../examples';
import type { Rule } from '../rule';

/** docutils reads a tab, a vertical tab and a form feed as spaces. `invisible-character` has those that end a line. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\x01-\x08\x0e-\x1b\x7f-\x84\x86-\x9f]+/g;

export const controlCharacter: Rule = {
  id: 'control-character',
  severity: 'warning',
  summary: 'A control character, which bloom copies into the package',
  reason:
    'An editor does not show it. rep132 leaves it out of what it writes, but bloom keeps it, and the build farm can refuse such a package. It mostly comes from a commit message.',
  wrong: release('* Tune the depth filter\x01'),
  right: release('* Tune the depth filter'),
  checkChangelog: ({ source }) =>
    [...source.text.matchAll(CONTROLS)].map(({ 0: found, index }) => {
      const { line, column } = positionAt(source, index);
      const code = `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
      const message = `bloom copies the invisible character ${code} into the package, which the build farm can refuse. Delete it.`;
      return { line, column, endColumn: column + found.length, message };
    }),
};
