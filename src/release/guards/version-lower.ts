import { compareVersions } from '../../changelog/version';
import type { VersionedPackage } from '../../workspace/editable';
import { currentVersion, listPackagesWithRelease } from '../choose/version';
import { stop, warn, type Guard } from './guard';

export const versionLower: Guard<{ version: string; packages: VersionedPackage[] }> = {
  id: 'version-lower',
  routes: ['new'],
  help: 'You asked for an older version than package.xml has. Choose a higher version. Only a package that was never released can go down, with a warning.',
  check({ packages, version }) {
    const current = currentVersion(listPackagesWithRelease(packages));
    const lowered = packages.filter(({ manifest }) => compareVersions(manifest.version, version) > 0);
    if (compareVersions(version, current) >= 0)
      return lowered.flatMap(({ manifest, manifestPath }) =>
        warn(
          `${manifest.name} goes down from ${manifest.version} to ${version}. No release of this branch has it yet.`,
          { file: manifestPath },
        ),
      );
    const file = packages.find(({ manifest }) => manifest.version === current)?.manifestPath;
    return stop(`${version} is lower than the current version, ${current}. Choose a higher version.`, { file });
  },
  wrong: {
    '0.9.0 is lower': { version: '0.9.0' },
    'goes down from 5.0.0': { packages: [{}, { isNew: true, manifest: { version: '5.0.0' }, layout: undefined }] },
  },
};
