import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noFieldList: Rule = {
  id: 'no-field-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A field list in a release',
  reason: 'REP 132 forbids it. A line that starts with ":name:" is a field, even in a bullet.',
  fix: { stage: 'blocks', reach: 'section', does: 'Escapes the start of a one-line bullet that only looks like one.' },
  wrong: release(':Tested: on hardware'),
  right: release('* Tested: on hardware'),
  checkChangelog: forbidBlock(
    'fieldList',
    'REP 132 forbids a field list in a release, and bloom drops or damages its text. Write bullets, or put a backslash before the first colon.',
    escapeBulletStart,
  ),
};
