import { manifest, release } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const changelogMisplaced: Rule = {
  id: 'changelog-misplaced',
  severity: 'warning',
  summary: "A changelog at the repository's root, above packages that have none",
  reason:
    'bloom reads only the CHANGELOG.rst beside each package.xml. If every package has its own changelog, a summary at the root is not reported. Packages below a folder such as third_party or vendor do not count.',
  wrong: { 'CHANGELOG.rst': release('* First release'), 'sonar/package.xml': manifest() },
  right: { 'sonar/CHANGELOG.rst': release('* First release'), 'sonar/package.xml': manifest() },
  checkManifest(context) {
    const { changelogAbove: path } = context;
    if (path === undefined || context.hasChangelog) return [];
    const advice = /\.rst$/i.test(path)
      ? 'Copy its entries'
      : `Convert it with "rep132 import ${path}", and put the entries`;
    const message = `${path} is at the root of these packages, where bloom will not read it. ${advice} into a CHANGELOG.rst beside the package.xml of each package that it describes.`;
    return [inManifest(context, context.name, message)];
  },
};
