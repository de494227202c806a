import { compareVersions } from '../../changelog/version';
import type { VersionedPackage } from '../../workspace/editable';
import { currentVersion, listPackagesWithRelease } from '../choose/version';
import { stop, type Guard } from './guard';

export const versionLower: Guard<{ version: string; packages: VersionedPackage[] }> = {
  id: 'version-lower',
  routes: ['new'],
  help: 'You asked for an older version than package.xml has. Choose a higher version.',
  check({ packages, version }) {
    const current = currentVersion(listPackagesWithRelease(packages));
    if (compareVersions(version, current) >= 0) return [];
    const file = packages.find(({ manifest }) => manifest.version === current)?.manifestPath;
    return stop(`${version} is lower than the current version, ${current}. Choose a higher version.`, { file });
  },
  wrong: { '0.9.0 is lower': { version: '0.9.0' } },
  right: [{ packages: [{}, { isNew: true, manifest: { version: '5.0.0' }, layout: undefined }] }],
};
