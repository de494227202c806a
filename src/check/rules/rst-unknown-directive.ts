import { quote } from '../../text/strings';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnknownDirective: Rule = {
  id: 'rst-unknown-directive',
  severity: 'warning',
  summary: 'A directive that docutils does not know, or "include"',
  reason:
    'GitHub and bloom do not know the directives of Sphinx. REP 132 tells tools to ignore "include", and rep132 never opens an included file.',
  wrong: release('.. deprecated:: 1.0', '   Use the new driver.'),
  right: release('* Deprecated since 1.0: use the new driver'),
  checkChangelog: reportFaults('unknown-directive', ({ detail }) => ({
    message:
      detail === 'include'
        ? 'GitHub and rep132 include no file in a changelog, so its text will be missing. Paste it in.'
        : `docutils has no directive ${quote(detail)}, so bloom drops its text. Write it as a bullet.`,
  })),
};
