import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noOptionList: Rule = {
  id: 'no-option-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'An option list in a release',
  reason:
    'REP 132 forbids option lists in a release. A paragraph that starts with an option and two spaces is an option list.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Escapes the start of a one-line bullet with a backslash, if the bullet only looks like an option list.',
  },
  wrong: release('--rate=HZ  publish rate'),
  right: release('* ``--rate=HZ``: publish rate'),
  checkChangelog: forbidBlock(
    'optionList',
    'REP 132 forbids an option list in a release, and bloom drops or damages its text. Write bullets, with one space after each option.',
    escapeBulletStart,
  ),
};
