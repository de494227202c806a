import { MAX_NESTING } from '../../text/limits';
import { release } from '../examples';
import { faults } from '../problems';
import type { Rule } from '../rule';

export const nestingLimit: Rule = {
  id: 'nesting-limit',
  severity: 'error',
  summary: `Blocks nested more than ${MAX_NESTING} deep`,
  reason: 'rep132 does not read below this depth. No real changelog comes near it.',
  wrong: release(`${'* '.repeat(MAX_NESTING + 2)}Deep`),
  right: release('* Deep'),
  checkChangelog: faults('too-deep', () => ({
    message: `This text is nested more than ${MAX_NESTING} deep, which is past the limit. Indent it less.`,
  })),
};
