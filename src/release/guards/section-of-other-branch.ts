import { tagsOfPackage } from '../../history/tags';
import { announcedVersions } from '../choose/version';
import type { VersionFacts } from '../facts';
import { stop, type Guard } from './guard';

/** A section that is newer than package.xml looks like a half-made release, but a backport can have brought it along. */
export const sectionOfOtherBranch: Guard<VersionFacts> = {
  id: 'section-of-other-branch',
  routes: ['new'],
  help: "A backport brought the section of another branch's release. Delete that section, and commit.",
  check({ packages, tags }) {
    for (const announced of announcedVersions(packages)) {
      const { version } = announced;
      if (!packages.some(({ owner }) => owner.stamped.has(version))) continue;
      const tag = packages
        .flatMap(({ owner }) => tagsOfPackage(tags, { ...owner, version }))
        .find((each) => each.version === version);
      if (tag && !tag.reached)
        return stop(
          `${version} is tagged on another branch, as ${tag.name}. This section may have come with a backport. Remove it.`,
          announced,
        );
    }
    return [];
  },
  wrong: { 'as 2.0.0': { packages: [{ layout: ['2.0.0 (2024-03-01)'] }], tags: [{ name: '2.0.0', reached: false }] } },
};
