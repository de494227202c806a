import { NO_VERSION } from '../../changelog/version';
import { describeCommit } from '../../history/messages';
import { announcedVersions, bumpForChange, currentVersion } from '../choose/version';
import type { AutoBump, VersionFacts } from '../facts';
import { describeHigherSeries, versionSeries } from '../series';
import { note, type Guard } from './guard';

const CHANGE_NAMES = { breaking: 'a breaking change', feature: 'a feature', fix: 'a fix', other: 'a change' };

function explainAutoBump(facts: VersionFacts, auto: AutoBump): string {
  const { version, packages, releases } = facts;
  const { change } = auto;
  if (!change) return `${version} is a patch release: no commit is a feature or a breaking change.`;
  const cause = `${describeCommit(change.commit)} is ${CHANGE_NAMES[change.kind]}`;
  const higherSeries = describeHigherSeries(facts, releases, auto);
  if (!higherSeries)
    return `${version} is a ${bumpForChange(change.kind, currentVersion(packages, releases.last))} release: ${cause}.`;
  return `${version} is a patch release although ${cause}. The reason is that ${higherSeries}, so this branch stays in the series ${versionSeries(version)}.`;
}

export const unexpectedVersion: Guard<VersionFacts> = {
  id: 'unexpected-version',
  routes: ['new'],
  help: 'It says why [the version](releasing.md#the-version) was chosen, where you may expect another. `--version X.Y.Z` chooses another.',
  check(facts) {
    const { request, packages, releases, version, auto } = facts;
    const current = currentVersion(packages);
    const [announced] = announcedVersions(packages);
    if (request.version !== undefined) return [];
    if (announced) return auto ? note(`The heading in ${announced.file} sets ${version}.`) : [];
    if (version === current)
      return note(`package.xml is at ${version}, which is not released yet, so that is the next version.`);
    const isFirst = (request.bump ?? 'auto') === 'auto' && current !== NO_VERSION && releases.last === undefined;
    const ofFirst = `${current} was never released, and the next version is ${version}. "rep132 release --version ${current}" releases the version that package.xml has.`;
    const later = releases.laterTags.find(({ isRelease }) => isRelease);
    const ofLater = `package.xml is at ${current}, but this branch has the tag ${later?.name}, so the next version is ${version}.`;
    return [auto && explainAutoBump(facts, auto), isFirst && ofFirst, later && ofLater].flatMap((text) =>
      text ? note(text) : [],
    );
  },
  wrong: {
    'is not released yet': { version: '1.0.0' },
    'was never released': { releases: { last: undefined } },
    'has the tag 1.2.0': { releases: { laterTags: [{ name: '1.2.0', isRelease: true }] } },
    'is a minor release': { version: '1.1.0', auto: { change: { kind: 'feature' } } },
  },
};
