import type { VersionFacts } from '../facts';
import { findSecondHeading } from '../stamp';
import { stop, type Guard } from './guard';

export const secondHeading: Guard<VersionFacts> = {
  id: 'second-heading',
  routes: ['new'],
  help: 'A changelog has a heading for this version already, such as `1.1.0 (2024-XX-XX)`. Put all its entries under one heading `Forthcoming`, or choose another version.',
  check({ packages, released, version }) {
    return released.flatMap(({ layout, changelogPath: file }) => {
      const second = layout && findSecondHeading(layout, version);
      if (!second) return [];
      // The drafted entries of --generate are not in the file, so they must not move the line.
      const onDisk = packages.find(({ changelogPath }) => changelogPath === file)?.layout;
      const line = onDisk?.sections.find(({ text }) => text === second.heading)?.title.textLine;
      return stop(second.message, { file, line });
    });
  },
  wrong: {
    'a pending one too': { released: [{ layout: ['Forthcoming', '1.0.1 (2024-02-01)'] }] },
    'has this heading already': { released: [{ layout: ['1.0.1 (2024-XX-XX)'] }] },
    ':1: error': { packages: [{ layout: ['v1.0.1'] }], released: [{ layout: ['Forthcoming', 'v1.0.1'] }] },
    'is not read as a release': { released: [{ layout: ['Forthcoming', '[v1.0.1] - 2024-02-01'] }] },
  },
  right: [
    { released: [{ layout: ['Forthcoming', '1.0.1-rc1 (2024-02-01)', 'v1.0.10', 'v11.0.1', 'Migrating to 1.0.1'] }] },
  ],
};
