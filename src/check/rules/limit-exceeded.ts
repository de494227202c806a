import { MAX_LINES, MAX_NESTING, MAX_PIECES } from '../../text/limits';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const limitExceeded: Rule = {
  id: 'limit-exceeded',
  severity: 'error',
  caveatFor: 'all',
  stopsConversion: true,
  stopsAnyRelease: true,
  stopsFixes: true,
  summary: `Blocks nested more than ${MAX_NESTING} deep, links that expand without bounds, or a file of too many parts`,
  reason: `rep132 reads up to ${MAX_LINES} lines and ${MAX_PIECES} blocks and pieces of markup. Past any limit it reads no further, and converts no such file. No real changelog comes near them.`,
  wrong: release(`${'* '.repeat(MAX_NESTING + 2)}Deep`),
  right: release('* Deep'),
  checkChangelog: reportFaults('past-limit', ({ detail }) => ({ message: detail })),
};
