import type { VersionFacts } from '../facts';
import { findCloneTag, findRemoteWithTag } from '../tags';
import { isOnlyInClone } from '../unfinished';
import { stop, type Guard } from './guard';

export const tagTaken: Guard<VersionFacts> = {
  id: 'tag-taken',
  routes: ['new'],
  help: 'The tag exists. If someone has released this version, run `git pull --no-rebase`. If the tag belongs to another branch, give a higher `--version`. If it was never pushed, run `git tag -d TAG`.',
  check(facts) {
    const { clone, push, remotes, publishedTags, version, tag } = facts;
    const remote = tag === undefined ? undefined : findRemoteWithTag(remotes, tag);
    if (tag === undefined || (!remote && !findCloneTag(facts, tag))) return [];
    if (isOnlyInClone(facts, tag))
      return stop(
        `the tag ${tag} exists already, but only in this clone: it was never pushed. To release ${version} again, delete it with "git tag -d ${tag}".`,
      );
    const otherVersion = version.endsWith('.0')
      ? 'choose another version with --version'
      : 'start a new series with --bump minor';
    if (!remote)
      return stop(
        `the tag ${tag} exists already. If it belongs to another branch, ${otherVersion}. If it was never pushed, delete it with "git tag -d ${tag}".`,
      );
    const place = clone.remoteUrls.has(remote.address) ? `"${remote.address}"` : 'the remote';
    const cannotBePulled = push?.tips[0]?.isInHead && !publishedTags?.get(tag)?.reached;
    const advice = cannotBePulled
      ? `It belongs to another branch, or a force push removed its commit. So ${otherVersion}.`
      : `Pull first. If the tag belongs to another branch, ${otherVersion}.`;
    return stop(`the tag ${tag} exists already on ${place}. ${advice}`);
  },
  wrong: {
    'only in this clone': { clone: { tags: [{ name: '1.0.1' }] } },
    'exists already. If': { clone: { tags: [{ name: '1.0.1' }] }, publishedTags: undefined },
    'Pull first': { tag: '1.0.0', push: { tips: [{ isInHead: false }] } },
    'It belongs to another branch': { tag: '1.0.0', publishedTags: { '1.0.0': { reached: false } } },
  },
};
