import type { VersionedPackage } from '../../workspace/editable';
import { findDifferingVersions, listStampedPackages } from '../choose/version';
import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, stop, type Guard } from './guard';

type Facts = Pick<RemoteFacts, 'request' | 'route' | 'chosen'> & { packages: VersionedPackage[]; version?: string };

export const versionsDiffer: Guard<Facts> = {
  id: 'versions-differ',
  routes: ALL_ROUTES,
  help: 'bloom needs the same version in all packages of a repository. [Give `--version X.Y.Z`](#the-packages-have-different-versions).',
  check({ request, route, chosen, packages, version }) {
    const isNew = route.kind === 'new';
    const needsCommonVersion = isNew ? version !== undefined && request.version === undefined : !route.version;
    const pair =
      needsCommonVersion && findDifferingVersions(isNew ? packages : listStampedPackages(chosen?.packages ?? packages));
    if (!pair) return [];
    const [first, other] = pair;
    return stop(
      `${other.manifest.name} is at ${other.manifest.version} but ${first.manifest.name} is at ${first.manifest.version}. Align them by adding "--version X.Y.Z" to the options of "rep132 release".`,
      { file: other.manifestPath },
    );
  },
  wrong: { 'is at 2.0.0 but': { packages: [{}, { manifest: { version: '2.0.0' } }] } },
  right: [{ packages: [{}, { manifest: { version: '0.0.0' } }] }],
};
