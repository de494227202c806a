import { chooseNewTag, kindAfter } from '../choose/tag-kind';
import type { CommitFacts } from '../facts';
import { findFreeSeries } from '../series';
import { findCloneTag } from '../tags';
import { stop, type Guard } from './guard';

export const cloneTagWrong: Guard<CommitFacts> = {
  id: 'clone-tag-wrong',
  routes: ['resume', 'finish'],
  help: "Your clone has this release's tag, but with no signature or on another commit. Add the `--tag-kind` in the message. Or, if the tag was never pushed, run `git tag -d TAG`.",
  check(facts) {
    const { existing, push, remotes, signing, version, tag } = facts;
    if (!existing || !findCloneTag(facts, tag)) return [];
    const isReplaced = chooseNewTag(facts) !== undefined;
    // Only a tag that the remote is known to lack may move.
    if (isReplaced && remotes.length === 0)
      return stop(
        `the tag ${tag} exists already, and this release would have to replace it. If it was never pushed, delete it with "git tag -d ${tag}". If it belongs to another branch, release a higher version with "rep132 release --version ${findFreeSeries(facts, version)}".`,
      );
    if (isReplaced || !push || signing.own === 'signed' || kindAfter(signing.previous, signing) !== 'signed') return [];
    return stop(
      `the tag ${tag} in this clone is not signed, but the tags of this repository are. To sign it, add "--tag-kind signed". To push it with no signature, add "--tag-kind annotated".`,
    );
  },
  wrong: {
    '--version 1.1.0': { clone: { tags: [{ name: '1.0.1' }] }, remotes: [] },
    'is not signed': { clone: { tags: [{ name: '1.0.1', commit: 'head' }] }, signing: { previous: 'signed' } },
  },
  right: [{ clone: { tags: [{ name: '1.0.1' }] }, signing: { previous: 'signed' } }],
};
