import { release } from '../examples';
import { forbidBlock } from '../helpers/violations';
import type { Rule } from '../rule';

export const noLiteralBlock: Rule = {
  id: 'no-literal-block',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A literal block in a release',
  reason:
    'REP 132 forbids literal blocks in a release. Indented text after "::" is a literal block, and so is the directive "code".',
  wrong: release('* Start it with::', '', '    ros2 run sonar node'),
  right: release('* Start it with ``ros2 run sonar node``'),
  checkChangelog: forbidBlock(
    'literalBlock',
    'REP 132 forbids a literal block in a release, and bloom drops or damages its text. Quote the code in double backquotes.',
  ),
};
