import { shortId } from '../../history/commits';
import { describeCommits } from '../../history/messages';
import { plural } from '../../text/strings';
import { hasPendingEntry } from '../entries';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const nextReleaseBegun: Guard<CommitFacts> = {
  id: 'next-release-begun',
  routes: ['resume'],
  help: 'You added entries after the push failed. To leave them for the next release, add the `--commit` option in the message. Or move them to the dated section, and commit.',
  check({ existing, released, version }) {
    const later = existing?.madeAfterFailedPush ?? [];
    if (!existing || later.length === 0 || !released.some(hasPendingEntry)) return [];
    return stop(
      `${version} is not pushed yet, but a pending section has new entries, and there ${later.length === 1 ? 'is' : 'are'} ${plural(later.length, 'later commit')}:\n${describeCommits(later)}\nTo leave them to the next release, add "--commit ${shortId(existing.releaseCommit)}". To release them as ${version}, move the entries to its section, commit, and run this again.`,
    );
  },
  wrong: { '--commit head': { existing: { madeAfterFailedPush: [{}] }, released: [{ layout: ['Forthcoming'] }] } },
  right: [{ existing: { madeAfterFailedPush: [{}] } }],
};
