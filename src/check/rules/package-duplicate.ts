import { duplicateNameFault } from '../../manifest/refusals';
import { manifest } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const packageDuplicate: Rule = {
  id: 'package-duplicate',
  severity: 'warning',
  summary: 'Two packages of one name in a repository',
  reason: 'catkin_pkg stops at them, so bloom can release no package of the repository.',
  wrong: { 'a/package.xml': manifest(), 'b/package.xml': manifest() },
  right: { 'a/package.xml': manifest({ name: 'lidar' }), 'b/package.xml': manifest() },
  checkManifest(context) {
    if (context.duplicatePath === undefined) return [];
    const { message } = duplicateNameFault(context, context.duplicatePath);
    return [inManifest(context, context.name, `bloom would refuse this file: ${message}`)];
  },
};
