import { release } from '../examples';
import { escapeBulletStart, forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noFieldList: Rule = {
  id: 'no-field-list',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A field list in a release',
  reason:
    'REP 132 forbids field lists in a release. A paragraph that starts with ":name:" is a field, even inside a bullet.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Escapes the start of a one-line bullet with a backslash, if the bullet only looks like a field.',
  },
  wrong: release(':Tested: on hardware'),
  right: release('* Tested: on hardware'),
  checkChangelog: forbidBlock(
    'fieldList',
    'REP 132 forbids a field list in a release, and bloom drops or damages its text. Write bullets, or put a backslash before the first colon.',
    escapeBulletStart,
  ),
};
