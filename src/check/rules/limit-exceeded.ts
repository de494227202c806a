import { MAX_NESTING } from '../../text/limits';
import { release } from '../examples';
import { faults } from '../rule-helpers';
import type { Rule } from '../rule';

export const limitExceeded: Rule = {
  id: 'limit-exceeded',
  severity: 'error',
  caveatFor: 'all',
  stopsConversion: true,
  stopsAnyRelease: true,
  summary: `Blocks nested more than ${MAX_NESTING} deep, or links that expand without bounds`,
  reason: 'rep132 reads no further, and converts no such file. No real changelog comes near these limits.',
  wrong: release(`${'* '.repeat(MAX_NESTING + 2)}Deep`),
  right: release('* Deep'),
  checkChangelog: faults('past-limit', ({ detail }) => ({ message: detail })),
};
