import { quote } from '../../text/strings';
import { manifest, packageWith, release } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const changelogMisnamed: Rule = {
  id: 'changelog-misnamed',
  severity: 'warning',
  summary: 'A changelog that is not named CHANGELOG.rst',
  reason: 'bloom reads only a file named CHANGELOG.rst, with exactly these capital and small letters.',
  wrong: { 'package.xml': manifest(), 'Changelog.rst': release('* First release') },
  right: packageWith(),
  checkManifest(context) {
    const { misnamed } = context;
    if (!misnamed) return [];
    const advice = /\.rst/i.test(misnamed) ? 'Rename it' : `Convert it with "rep132 import ${misnamed}"`;
    return [
      inManifest(context, context.name, `bloom reads only CHANGELOG.rst, so it ignores ${quote(misnamed)}. ${advice}.`),
    ];
  },
};
