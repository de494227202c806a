import { findDifferingVersions } from '../choose/version';
import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, stop, type Guard } from './guard';

export const separateReleases: Guard<RemoteFacts> = {
  id: 'separate-releases',
  routes: ALL_ROUTES,
  help: 'Each package has tags and a version of its own. Name one package: `rep132 release PATH`.',
  check({ request, route, packages, chosen }) {
    const [first, second] = packages.filter(({ hasOwnTags }) => hasOwnTags);
    if (!first || !second || chosen || request.version !== undefined || !findDifferingVersions(packages)) return [];
    const command = `rep132 release ${route.kind === 'finish' ? '--finish ' : ''}${first.files.folder}`;
    return stop(
      `these packages have tags and versions of their own, so each is released alone. Name one, as in "${command}".`,
    );
  },
  wrong: {
    'released alone': { packages: [{ hasOwnTags: true }, { hasOwnTags: true, manifest: { version: '2.0.0' } }] },
  },
  right: [{ packages: [{ hasOwnTags: true }, { hasOwnTags: true }] }],
};
