import { compareVersions } from '../../changelog/version';
import { quote } from '../../text/strings';
import { manifest } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const versionMismatch: Rule = {
  id: 'version-mismatch',
  severity: 'warning',
  summary: 'Packages of one repository at different versions',
  reason:
    'bloom releases all packages of a repository with the same version. Outside git, packages in the same parent folder count as one repository.',
  wrong: { 'a/package.xml': manifest({ name: 'lidar' }), 'b/package.xml': manifest({ version: '1.1.0' }) },
  right: { 'a/package.xml': manifest({ name: 'lidar' }), 'b/package.xml': manifest() },
  checkManifest(context) {
    const { version } = context.manifest;
    const majority = context.majorityManifest;
    if (!majority || majority.version === version) return [];
    const advice =
      compareVersions(version, majority.version) < 0
        ? `Change it to ${majority.version}.`
        : `Change it to ${majority.version}, or raise all packages with "rep132 version --version ${version}".`;
    const message = `This package is at ${version} but ${quote(majority.name)} is at ${majority.version}, so bloom cannot release the repository. ${advice}`;
    return [{ ...inManifest(context, context.version, message), key: `${version} ${majority.version}` }];
  },
};
