import { describeCommit } from '../../history/messages';
import { describeHigherSeries } from '../choose/auto-bump';
import {
  announcedVersions,
  bumpForChange,
  currentVersion,
  lastReleasedVersion,
  NO_VERSION,
  versionSeries,
} from '../choose/version';
import type { AutoBump, VersionFacts } from '../facts';
import { note, type Guard } from './guard';

const CHANGE_NAMES = { breaking: 'a breaking change', feature: 'a feature', fix: 'a fix', other: 'a change' };

function explainAutoBump(facts: VersionFacts, auto: AutoBump): string {
  const { version, packages } = facts;
  const { change } = auto;
  if (!change) return `${version} is a patch release: no commit is a feature or a breaking change.`;
  const cause = `${describeCommit(change.commit)} is ${CHANGE_NAMES[change.kind]}`;
  const higherSeries = describeHigherSeries(facts, auto);
  if (!higherSeries)
    return `${version} is a ${bumpForChange(change.kind, currentVersion(packages))} release: ${cause}.`;
  return `${version} is a patch release although ${cause}. The reason is that ${higherSeries}, so this branch stays in the series ${versionSeries(version)}.`;
}

export const unexpectedVersion: Guard<VersionFacts> = {
  id: 'unexpected-version',
  routes: ['new'],
  help: 'It says why [the version](releasing.md#the-version) was chosen, where you may expect another. `--version X.Y.Z` chooses another.',
  check(facts) {
    const { request, packages, packageTags, version, auto } = facts;
    const current = currentVersion(packages);
    const [announced] = announcedVersions(packages);
    if (request.version !== undefined) return [];
    if (announced) return auto ? note(`The heading in ${announced.file} sets ${version}.`) : [];
    if (version === current)
      return note(`package.xml is at ${version}, which is not released yet, so that is the next version.`);
    const isFirst = current !== NO_VERSION && lastReleasedVersion(packages, packageTags) === undefined;
    const ofFirst = `${current} was never released, and the next version is ${version}. "rep132 release --version ${current}" releases the version that package.xml has.`;
    return [...(auto ? note(explainAutoBump(facts, auto)) : []), ...(isFirst ? note(ofFirst) : [])];
  },
  wrong: {
    'is not released yet': { version: '1.0.0' },
    'was never released': { packages: [{ layout: ['Forthcoming'] }], packageTags: [] },
    'is a minor release': { version: '1.1.0', auto: { change: { kind: 'feature' } } },
  },
};
