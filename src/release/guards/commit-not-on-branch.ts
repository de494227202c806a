import { shortId } from '../../history/commits';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const commitNotOnBranch: Guard<CommitFacts> = {
  id: 'commit-not-on-branch',
  routes: ['resume'],
  help: '`--commit` names a commit of another branch. Give it a commit of this branch.',
  check({ existing }) {
    if (!existing || existing.isInHead) return [];
    return stop(`${shortId(existing.commit)} is not on this branch. Give --commit a commit of this branch.`);
  },
  wrong: { 'is not on this branch': { existing: { isInHead: false } } },
};
