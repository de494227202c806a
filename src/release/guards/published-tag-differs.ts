import { describeRemote } from '../../git/remote-name';
import type { VersionFacts } from '../facts';
import { findCloneTag } from '../tags';
import { warn, type Guard } from './guard';

export const publishedTagDiffers: Guard<VersionFacts> = {
  id: 'published-tag-differs',
  routes: ['resume', 'finish'],
  help: 'The release is tagged already, but your own tag, your entries or the remote that you push to differs from that tag. Run the git command in the message, if it has one.',
  check(facts) {
    const { published, push, version } = facts;
    if (!published) return [];
    const { name, commit, remote, differences } = published;
    const messages: string[] = [];
    if ((findCloneTag(facts, name)?.commit ?? commit) !== commit)
      messages.push(
        `the tag ${name} in this clone is on another commit than on the remote. Get the remote's tag with "git fetch --force ${push?.remote ?? 'origin'} tag ${name}".`,
      );
    // In a fork, the remote that has the tag can be another than the one that a release is pushed to.
    if (push && push.remote !== remote.address && !push.targets.includes(remote))
      messages.push(
        `the tag ${name} is on "${describeRemote(remote.address)}", but not on "${push.remote}". If bloom reads "${push.remote}", run "git push ${push.remote} ${name}".`,
      );
    if (differences.length > 0)
      messages.push(
        `the section of ${version} in ${differences.map((each) => each.name).join(', ')} was written or changed after the tag ${name} was made, so the tag does not have that text.`,
      );
    return messages.flatMap((message) => warn(message));
  },
  wrong: {
    'git fetch --force': { published: {}, clone: { tags: [{ name: '1.0.1', commit: 'start' }] } },
    'is on "fork"': { published: { remote: { address: 'fork' } } },
    'changed after the tag': { published: { differences: [{}] } },
  },
};
