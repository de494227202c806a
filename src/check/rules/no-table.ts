import { release } from '../examples';
import { forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noTable: Rule = {
  id: 'no-table',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A table in a release',
  reason: 'REP 132 forbids it. A Debian or RPM changelog cannot show a table.',
  wrong: release('=====  ====', 'topic  rate', '=====  ====', 'scan   40', '=====  ===='),
  right: release('* Publish scan at 40 Hz'),
  checkChangelog: forbidBlock(
    'table',
    'REP 132 forbids a table in a release, and bloom drops or damages its text. Write a bullet for each row.',
  ),
};
