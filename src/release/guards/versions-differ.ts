import type { VersionedPackage } from '../../workspace/editable';
import {
  chooseVersion,
  findDifferingVersions,
  lastReleasedVersion,
  listPackagesWithRelease,
  listStampedPackages,
} from '../choose/version';
import type { RemoteFacts, VersionFacts } from '../facts';
import { adviseVersion, findFreeVersion } from '../series';
import { ALL_ROUTES, stop, type Guard } from './guard';

type WithoutGit = Pick<RemoteFacts, 'request' | 'route' | 'chosen'> & {
  packages: VersionedPackage[];
  version?: string;
};
type Facts = WithoutGit | VersionFacts;

/** The version that the packages would get if all were at the highest one that is released. */
function chooseVersionForAll(facts: Facts): string {
  const packages = listPackagesWithRelease(facts.packages);
  if (!('releases' in facts)) return chooseVersion(packages, facts.request);
  const last = facts.releases.laterTags.find(({ isRelease }) => isRelease)?.version;
  const version = chooseVersion(packages, facts.request, last ?? lastReleasedVersion(packages, facts.tags));
  return findFreeVersion({ ...facts, version });
}

export const versionsDiffer: Guard<Facts> = {
  id: 'versions-differ',
  routes: ALL_ROUTES,
  help: 'bloom needs the same version in all packages of a repository. `--version X.Y.Z` gives it to them.',
  check(facts) {
    const { request, route, chosen, packages, version } = facts;
    const isNew = route.kind === 'new';
    const needsCommonVersion = isNew ? version !== undefined && request.version === undefined : !route.version;
    const pair =
      needsCommonVersion && findDifferingVersions(isNew ? packages : listStampedPackages(chosen?.packages ?? packages));
    if (!pair) return [];
    const [first, other] = pair;
    return stop(
      `${other.manifest.name} is at ${other.manifest.version} but ${first.manifest.name} is at ${first.manifest.version}. To give all packages one version, ${adviseVersion(facts, chooseVersionForAll(facts))}.`,
      { file: other.manifestPath },
    );
  },
  wrong: {
    'is at 2.0.0 but': { packages: [{}, { manifest: { version: '2.0.0' } }] },
    '--version 1.0.1.': { packages: [{}, { isNew: true, manifest: { version: '2.0.0' }, layout: undefined }] },
  },
  right: [
    { packages: [{}, { manifest: { version: '0.0.0' } }] },
    { packages: [{}, { isNew: true, manifest: { version: '0.1.0' } }] },
  ],
};
