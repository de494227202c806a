import { offsetAt } from '../../rst/source';
import { insert } from '../../text/edit';
import { quote } from '../../text/strings';
import { release } from '../examples';
import { faultEndOffset, reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnknownTarget: Rule = {
  id: 'rst-unknown-target',
  severity: 'warning',
  summary: 'A link that leads nowhere',
  reason:
    'In RST, a word that ends in an underscore is a link. If the file defines no target with that name, docutils reports an error.',
  fix: {
    stage: 'inline',
    reach: 'text',
    does: 'Puts a backslash before the underscore, or adds the missing space before "<address>".',
  },
  wrong: release('* Reset gain_ on start'),
  right: release('* Reset gain\\_ on start'),
  checkChangelog: reportFaults('unknown-target', (fault, { source }) => {
    const link = quote(fault.detail);
    if (fault.affectsOtherText) {
      return {
        message: `${link} matches no single target, so a web page shows an error here. Give each link exactly one.`,
      };
    }
    const [start, end] = [offsetAt(source, fault), faultEndOffset(source, fault)];
    const raw = source.text.slice(start, end);
    const address = raw.search(/(?<=[^\s`\\])<[a-z]+:[^\s<>]+>`__?$/);
    if (address > 0) {
      return {
        message: `${link} is a broken link, because there is no space before "<". Add one.`,
        fix: [insert(start + address, ' ')],
      };
    }
    const underscores = raw.endsWith('__') ? [end - 2, end - 1] : [end - 1];
    return {
      message: `${link} is read as a link with no target, so a web page shows an error here. Write "\\_" for the underscore, or add the target.`,
      fix: underscores.map((offset) => insert(offset, '\\')),
    };
  }),
};
