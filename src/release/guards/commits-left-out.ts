import { shortId } from '../../history/commits';
import { describeFirstCommits, pullRequestNumbers } from '../../history/messages';
import { plural } from '../../text/strings';
import type { CommitFacts } from '../facts';
import { note, warn, type Guard } from './guard';

export const commitsLeftOut: Guard<CommitFacts> = {
  id: 'commits-left-out',
  routes: ['resume', 'finish'],
  help: 'The tag goes on another commit than the release commit, or than HEAD. `--commit REV` chooses the commit.',
  check({ existing, tag, version }) {
    if (!existing) return [];
    const { commit, reason, landing, laterCommits } = existing;
    const place = `${tag} goes on ${shortId(commit)}`;
    const why = reason ? note(`${place}, since ${reason}. --commit REV chooses another commit.`) : [];
    if (laterCommits.length === 0) return why;
    const message = `${place}, so it lacks ${plural(laterCommits.length, 'commit')} of this branch:\n${describeFirstCommits(laterCommits)}\nIf one of them belongs in ${version}, choose the commit to tag with --commit REV.`;
    // After a rebase or a fast-forward, nothing shows where the pull request ended, so the later commits may belong to it.
    const endIsKnown = !landing || landing.parents.length > 1 || pullRequestNumbers(landing).length > 0;
    return [...why, ...(endIsKnown ? note(message) : warn(message))];
  },
  wrong: {
    'since it has the fix': { existing: { reason: 'it has the fix' } },
    'warning: 1.0.1 goes on': { existing: { laterCommits: [{}] } },
    'note: 1.0.1 goes on': { existing: { laterCommits: [{}], landing: { message: 'Release (#3)' } } },
  },
};
