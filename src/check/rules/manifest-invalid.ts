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
    'bloom reads package.xml with catkin_pkg, which stops at problems such as a missing license, a tag of another package format, or a repeated dependency. "rep132 release" also refuses such a file, even if you turn this rule off.',
  wrong: packageWith({ 'package.xml': manifestWithDependency('run_depend') }),
  right: packageWith({ 'package.xml': manifestWithDependency('exec_depend') }),
  checkManifest: (context) =>
    manifestFaults(context, context.decoded).map(({ start, message }) => ({
      ...inManifest(context, { start, end: start }, `bloom would refuse this file: ${message}`),
      key: message,
    })),
};
