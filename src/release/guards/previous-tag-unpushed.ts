import type { CommitFacts } from '../facts';
import { findPreviousTags } from '../tags';
import { isOnlyInClone } from '../unfinished';
import { warn, type Guard } from './guard';

export const previousTagUnpushed: Guard<CommitFacts> = {
  id: 'previous-tag-unpushed',
  routes: ['resume', 'finish'],
  help: 'A release pushes only its own tag. After two releases with `--no-push`, push the first tag with git.',
  check(facts) {
    const previous = findPreviousTags(facts);
    const [tag] = previous;
    if (!facts.push || !tag || !previous.every(({ name }) => isOnlyInClone(facts, name))) return [];
    return warn(
      `the tag ${tag.name} of the previous release is only in this clone. To publish it too, run "git push ${facts.push.remote} ${tag.name}" after this release.`,
    );
  },
  wrong: { 'git push origin 1.0.0': { publishedTags: {} } },
};
