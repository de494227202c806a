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
  summary: 'A changelog that is too large or too deeply nested',
  reason: `rep132 reads up to ${MAX_LINES} lines, ${MAX_PIECES} blocks and pieces of markup, and ${MAX_NESTING} levels of nesting. It also limits how much text the links can expand to. Past a limit, rep132 stops reading the markup and does not convert the file. Real changelogs are far below these limits.`,
  wrong: release(`${'* '.repeat(MAX_NESTING + 2)}Deep`),
  right: release('* Deep'),
  checkChangelog: reportFaults('past-limit', ({ detail }) => ({ message: detail })),
};
