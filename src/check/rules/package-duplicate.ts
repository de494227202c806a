import { duplicateNameFault } from '../../manifest/refusals';
import { manifest } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const packageDuplicate: Rule = {
  id: 'package-duplicate',
  severity: 'warning',
  summary: 'Two packages with the same name in a repository',
  reason: 'catkin_pkg stops when it finds both packages, so bloom cannot release any package of the repository.',
  wrong: { 'a/package.xml': manifest(), 'b/package.xml': manifest() },
  right: { 'a/package.xml': manifest({ name: 'lidar' }), 'b/package.xml': manifest() },
  checkManifest(context) {
    if (context.duplicatePath === undefined) return [];
    const { message } = duplicateNameFault(context, context.duplicatePath);
    return [inManifest(context, context.name, `bloom would refuse this file: ${message}`)];
  },
};
