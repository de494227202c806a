import { manifestFaults } from '../../manifest/refusals';
import { manifest, packageWith } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

function manifestWithDependency(tag: string): string {
  return manifest().replace('</package>', `  <${tag}>rclcpp</${tag}>\n</package>`);
}

export const manifestInvalid: Rule = {
  id: 'manifest-invalid',
  severity: 'warning',
  summary: 'A package.xml that bloom refuses',
  reason:
    'bloom reads it with catkin_pkg, which stops at a missing licence, a tag of another format, a dependency given twice and the like. "rep132 release" refuses the same, whatever the severity.',
  wrong: packageWith({ 'package.xml': manifestWithDependency('run_depend') }),
  right: packageWith({ 'package.xml': manifestWithDependency('exec_depend') }),
  checkManifest: (context) =>
    manifestFaults(context, context.decoded).map(({ start, message }) => ({
      ...inManifest(context, { start, end: start }, `bloom would refuse this file: ${message}`),
      key: message,
    })),
};
