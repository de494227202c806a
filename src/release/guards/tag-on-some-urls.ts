import { describeRemote } from '../../git/remote-name';
import type { RemoteFacts, VersionFacts } from '../facts';
import { findCloneTag, findRemoteWithTag } from '../tags';
import { findUnpushedRelease } from '../unfinished';
import { ALL_ROUTES, stop, type Guard } from './guard';

export const tagOnSomeUrls: Guard<RemoteFacts & Pick<VersionFacts, 'published'>> = {
  id: 'tag-on-some-urls',
  routes: ALL_ROUTES,
  help: 'The remote has several push URLs, and one refused the push. The tag is published, so it may not move. Remove the cause, and run the git commands in the message.',
  check(facts) {
    const { push, published, publishedTags } = facts;
    const name = published?.name ?? findUnpushedRelease(facts)?.tag;
    const tag = name === undefined ? undefined : publishedTags?.get(name);
    const holder = push && tag && findRemoteWithTag(push.targets, tag.name);
    const lacking = holder && push.targets.find(({ tags }) => !tags.some((each) => each.name === name));
    if (!lacking) return [];

    const steps: string[] = [];
    if (findCloneTag(facts, name)?.commit !== tag.commit)
      steps.push(`git fetch --force ${describeRemote(holder.address)} tag ${name}`);
    if (push.ref !== undefined && !tag.reached) steps.push(`git merge --no-edit ${name}`);
    if (push.ref !== undefined) steps.push(`git push ${push.remote} HEAD:${push.ref}`);
    steps.push(`git push ${push.remote} tag ${name}`);
    return stop(
      `the tag ${name} has reached only some of the URLs that "${push.remote}" pushes to, and not ${describeRemote(lacking.address)}. To finish its release, run ${steps.map((step) => `"${step}"`).join(', and then ')}.`,
    );
  },
  wrong: {
    'and not mirror': { published: { name: '1.0.0' }, push: { targets: [{}, { address: 'mirror', tags: [] }] } },
  },
};
