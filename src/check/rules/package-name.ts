import { quote } from '../../text/strings';
import { manifest, packageWith } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const packageName: Rule = {
  id: 'package-name',
  severity: 'warning',
  summary: 'A package name that breaks the rules of REP 144',
  reason:
    'A name must start with a letter, and have at least two characters. It may have only lower-case letters, digits and single underscores. Debian and the build tools rely on this.',
  wrong: packageWith({ 'package.xml': manifest({ name: 'Sonar-Driver' }) }),
  right: packageWith({ 'package.xml': manifest({ name: 'sonar_driver' }) }),
  checkManifest(context) {
    const { name } = context.manifest;
    if (/^[a-z][a-z0-9_]+$/.test(name) && !name.includes('__')) return [];
    const message = `${quote(name)} breaks REP 144, so packaging may reject it. Use two or more lower-case letters, digits and single underscores, with a letter first.`;
    return [inManifest(context, context.name, message)];
  },
};
