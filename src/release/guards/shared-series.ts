import { versionSeries } from '../choose/version';
import type { VersionFacts } from '../facts';
import { findTagsOfOtherBranches } from '../tags';
import { warn, type Guard } from './guard';

export const sharedSeries: Guard<VersionFacts> = {
  id: 'shared-series',
  routes: ['new'],
  help: 'Another branch has tags in the series that you continue, so both will sooner or later want the same version. `--bump minor` starts a new series.',
  check(facts) {
    const { packages, version } = facts;
    const series = versionSeries(version);
    if (!packages.some(({ manifest }) => versionSeries(manifest.version) === series)) return [];
    const tag = findTagsOfOtherBranches(facts).find((each) => versionSeries(each.version) === series);
    if (!tag) return [];
    return warn(
      `another branch has tagged ${tag.name}, in the series ${series} that ${version} would continue. To give this branch a series of its own, release with --bump minor.`,
    );
  },
  wrong: { 'has tagged 1.0.2': { tags: [{ name: '1.0.2', reached: false }], publishedTags: undefined } },
  right: [{ tags: [{ name: '1.0.2', reached: false }] }],
};
