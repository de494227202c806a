import type { VersionedPackage } from '../../workspace/editable';
import { announcedVersions } from '../choose/version';
import type { VersionFacts } from '../facts';
import { stop, type Guard } from './guard';

export const headingDisagrees: Guard<Pick<VersionFacts, 'request' | 'version'> & { packages: VersionedPackage[] }> = {
  id: 'heading-disagrees',
  routes: ['new'],
  help: 'A heading names another version than your option or another changelog. Correct the heading or the option. If a backport brought that section, delete the section.',
  check({ request, packages, version }) {
    const announced = announcedVersions(packages);
    const disagreeing = announced.find((each) => each.version !== version);
    if (!disagreeing) return [];
    const source = request.version ? '--version' : request.bump ? `--bump ${request.bump}` : announced[0]?.file;
    return stop(
      `this heading says ${disagreeing.version}, but ${source} says ${version}. Make them agree. If a backport brought the section from another branch, remove it.`,
      disagreeing,
    );
  },
  wrong: { 'but --bump patch says': { request: { bump: 'patch' }, packages: [{ layout: ['1.1.0 (forthcoming)'] }] } },
};
