import { isEmptyRelease, listPackagesWithoutSection } from '../entries';
import type { CommitFacts } from '../facts';
import { ALL_ROUTES, warn, type Guard } from './guard';

export const packageWithoutEntry: Guard<CommitFacts> = {
  id: 'package-without-entry',
  routes: ALL_ROUTES,
  help: 'A package has no entry, so the release needs a yes. Add `--generate`. If you really want an empty release, answer `y` or add `-y`.',
  check(facts) {
    const { route, entries, version } = facts;
    const isEmpty = !!entries && isEmptyRelease(facts);
    const advice =
      route.kind === 'new' && entries?.unlisted.length ? ' To write entries from the commits, add --generate.' : '';
    const ofRelease = isEmpty ? warn(`${version} is an empty release: no changelog has an entry for it.${advice}`) : [];
    const ofPackages = (route.kind === 'new' ? listPackagesWithoutSection(facts) : []).flatMap((pkg) => {
      if (!pkg.layout)
        return warn(`there is no CHANGELOG.rst, so ${version} gets no section.`, { file: pkg.manifestPath });
      return isEmpty || pkg.config.settings['version-missing'] === 'off'
        ? []
        : warn(`there is no pending section, so ${version} gets an empty one.`, { file: pkg.changelogPath });
    });
    return [...ofRelease, ...ofPackages];
  },
  wrong: {
    'add --generate': { released: [{ layout: [] }], entries: { unlisted: [{}] } },
    'no CHANGELOG.rst': { released: [{}, { layout: undefined }] },
    'no pending section': { released: [{}, { layout: [] }] },
  },
  right: [
    { released: [{}, { layout: [], config: { ignored: true } }] },
    { released: [{ layout: undefined, config: { settings: { 'changelog-missing': 'off' } } }] },
    { released: [{}, { layout: [], config: { settings: { 'version-missing': 'off' } } }] },
  ],
};
