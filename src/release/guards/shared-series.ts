import type { VersionFacts } from '../facts';
import { adviseVersion, findFreeVersion, versionSeries } from '../series';
import { warn, type Guard } from './guard';

export const sharedSeries: Guard<VersionFacts> = {
  id: 'shared-series',
  routes: ['new'],
  help: 'Another branch releases in the [series](releasing.md#versions-across-branches) of your version, so both will sooner or later want the same tag. The message names the first free version.',
  check(facts) {
    const { sharedSeries: shared, version } = facts;
    if (!shared) return [];
    const { tag, branch } = shared;
    const cause = branch ? `${branch} has released ${tag.name}` : `the tag ${tag.name} is not on this branch`;
    return warn(
      `${cause}, and ${version} is in the same series, ${versionSeries(version)}. For a series that only this branch uses, ${adviseVersion(facts, findFreeVersion(facts))}.`,
    );
  },
  wrong: {
    'jazzy has released 1.0.2': { sharedSeries: { branch: 'jazzy' } },
    'with --version 1.3.0, and no --bump': {
      request: { bump: 'patch' },
      sharedSeries: {},
      releases: {
        series: { '1.1': [{ name: 'v1.1.4' }], '1.3': [{ name: '1.3.0-iron' }] },
        branches: [{ version: '1.2.0' }],
      },
    },
    'with --version 1.0.1.': {
      branch: 'humble',
      version: '1.1.0',
      sharedSeries: { tag: { name: '1.1.3', version: '1.1.3' } },
      releases: { series: { '1.0': [{ name: '1.0.0', reached: true }] } },
    },
    'change 1.0.1 to 1.1.0 in the headings': { sharedSeries: {}, packages: [{ layout: ['1.0.1 (forthcoming)'] }] },
  },
};
