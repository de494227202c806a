import { versionAndWords } from '../../history/tags';
import type { RemoteFacts } from '../facts';
import { findPreviousTags, findRemoteWithTag } from '../tags';
import { ALL_ROUTES, stop, type Guard } from './guard';

/** The ledger starts at the last release's tag, so a tag that differs from the published one could hide commits. */
export const lastTagDiffers: Guard<RemoteFacts> = {
  id: 'last-tag-differs',
  routes: ALL_ROUTES,
  help: 'Someone moved the tag of the last release, or your clone has a second tag for it. Run the git command in the message.',
  check(facts) {
    const { route, clone, remotes, packageTags, publishedTags } = facts;
    const isPublished = packageTags.some(({ name, version }) => version === route.version && publishedTags?.has(name));
    if (!publishedTags || isPublished || (route.kind !== 'new' && !route.version)) return [];
    const previous = findPreviousTags(facts);
    const published = previous.filter(({ name }) => publishedTags.has(name));
    for (const tag of previous.filter((each) => !published.includes(each))) {
      const first = published.find(
        (each) => versionAndWords(each) === versionAndWords(tag) && each.commit !== tag.commit,
      );
      if (first)
        return stop(
          `the remote has ${tag.version} as the tag ${first.name}, and only this clone has the tag ${tag.name}, on another commit. If that is a mistake, delete it with "git tag -d ${tag.name}". If not, push it. Then run this again.`,
        );
    }
    const moved = published.find(({ name, commit }) => publishedTags.get(name)?.commit !== commit);
    const address = moved && findRemoteWithTag(remotes, moved.name)?.address;
    if (!address) return [];
    return stop(
      `the tag ${moved.name} in this clone is on another commit than on the remote, so it is unclear what that release holds. Get the remote's tag with "git fetch --force ${clone.remoteUrls.has(address) ? address : 'REMOTE'} tag ${moved.name}", then run this again.`,
    );
  },
  wrong: {
    'git tag -d v1.0.0': { tags: [{ name: '1.0.0' }, { name: 'v1.0.0', commit: 'head' }] },
    'git fetch --force origin tag 1.0.0': { tags: [{ name: '1.0.0', commit: 'head' }] },
  },
  right: [{ tags: [{ name: '1.0.0' }, { name: 'v1.0.0' }] }],
};
