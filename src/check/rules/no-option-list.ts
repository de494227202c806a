import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noOptionList: Rule = {
  id: 'no-option-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'An option list in a release',
  reason: 'REP 132 forbids it. An option with two spaces after it starts one.',
  fix: { stage: 'blocks', reach: 'section', does: 'Escapes the start of a one-line bullet that only looks like one.' },
  wrong: release('--rate=HZ  publish rate'),
  right: release('* ``--rate=HZ``: publish rate'),
  checkChangelog: forbidBlock(
    'optionList',
    'REP 132 forbids an option list in a release, and bloom drops or damages its text. Write bullets, with one space after each option.',
    escapeBulletStart,
  ),
};
