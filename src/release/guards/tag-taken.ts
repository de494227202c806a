import type { VersionFacts } from '../facts';
import { adviseVersion, findFreeVersion } from '../series';
import { findCloneTag, findRemoteWithTag } from '../tags';
import { isOnlyInClone } from '../unfinished';
import { stop, type Guard } from './guard';

export const tagTaken: Guard<VersionFacts> = {
  id: 'tag-taken',
  routes: ['new'],
  help: 'The tag exists. If your branch is behind the remote, run `git pull --no-rebase`. If the tag was never pushed, run `git tag -d TAG`. Otherwise give the free version that the message names.',
  check(facts) {
    const { clone, remotes, publishedTags, sharedSeries, isTagToPull, version, tag } = facts;
    const remote = tag === undefined ? undefined : findRemoteWithTag(remotes, tag);
    if (tag === undefined || (!remote && !findCloneTag(facts, tag))) return [];
    if (isOnlyInClone(facts, tag))
      return stop(
        `the tag ${tag} exists already, but only in this clone: it was never pushed. To release ${version} again, delete it with "git tag -d ${tag}".`,
      );
    const place = remote && (clone.remoteUrls.has(remote.address) ? ` on "${remote.address}"` : ' on the remote');
    const cause = `the tag ${tag} exists already${place ?? ''}`;
    if (isTagToPull) return stop(`${cause}, and this branch is behind the remote. Pull first.`);
    const isReached = (publishedTags?.get(tag) ?? findCloneTag(facts, tag))?.reached;
    const where = isReached ? 'It is on this branch.' : 'It is not on this branch.';
    const owner = sharedSeries?.branch ? `${sharedSeries.branch} releases in that series.` : where;
    const ifUnpushed =
      remote || sharedSeries?.branch ? '' : ` If the tag was never pushed, delete it with "git tag -d ${tag}".`;
    return stop(
      `${cause}. ${owner} For the first free version, ${adviseVersion(facts, findFreeVersion(facts))}.${ifUnpushed}`,
    );
  },
  wrong: {
    'only in this clone': { clone: { tags: [{ name: '1.0.1' }] } },
    'If the tag was never pushed': { clone: { tags: [{ name: '1.0.1' }] }, publishedTags: undefined },
    'Pull first': { tag: '1.0.0', isTagToPull: true },
    'is on this branch. For the first free version, release with --version 1.0.1.': {
      version: '1.0.0',
      tag: '1.0.0',
      releases: { series: { '1.0': [{ name: '1.0.0' }] } },
    },
    'jazzy releases in that series. For the first free version, release with --version 1.1.0.': {
      tag: '1.0.0',
      sharedSeries: { branch: 'jazzy' },
    },
  },
};
