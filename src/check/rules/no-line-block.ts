import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noLineBlock: Rule = {
  id: 'no-line-block',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A line block in a release',
  reason: 'REP 132 forbids line blocks in a release. A paragraph that starts with "| " is a line block.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Escapes the start of a one-line bullet with a backslash, if the bullet only looks like a line block.',
  },
  wrong: release('| Add a sonar driver', '| Fix the drift'),
  right: release('* Add a sonar driver', '* Fix the drift'),
  checkChangelog: forbidBlock(
    'lineBlock',
    'REP 132 forbids a line block in a release, and bloom drops or damages its text. Write bullets, or put a backslash before the bar.',
    escapeBulletStart,
  ),
};
