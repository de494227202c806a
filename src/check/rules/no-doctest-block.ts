import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noDoctestBlock: Rule = {
  id: 'no-doctest-block',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A doctest block in a release',
  reason: 'REP 132 forbids doctest blocks in a release. A paragraph that starts with ">>> " is a doctest block.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Escapes the start of a one-line bullet with a backslash, if the bullet only looks like a doctest block.',
  },
  wrong: release('>>> sonar.range()'),
  right: release('* Add ``sonar.range()``'),
  checkChangelog: forbidBlock(
    'doctestBlock',
    'REP 132 forbids a doctest block in a release, and bloom drops or damages its text. Quote the code in double backquotes.',
    escapeBulletStart,
  ),
};
