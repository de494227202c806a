import { findTakenBack } from '../compare';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const releaseChanged: Guard<CommitFacts> = {
  id: 'release-changed',
  routes: ['finish', 'resume'],
  help: 'Someone has reverted the release, or corrected its entries on the remote. Run `git pull`. After a revert, make a new release if you still want one.',
  check({ route, chosen, existing, version }) {
    // Resuming pushes HEAD with the tag, and HEAD can have reverted the commit that --commit names.
    const atHead = route.kind === 'resume' && findTakenBack(existing?.differencesAtHead ?? [], version);
    if (atHead)
      return stop(
        `this branch no longer holds ${version} of ${atHead.name}, so the release was taken back. To make a new release, leave out --commit.`,
      );
    const tip = existing?.isMerged && existing.remoteTip;
    if (!tip) return [];
    const takenBack = findTakenBack(tip.differences, version);
    if (takenBack)
      return stop(
        `the remote branch ${tip.name} no longer holds ${version} of ${takenBack.name}, so the release was taken back. Pull, and make a new release if you still want to.`,
      );
    const edited = tip.differences.find(({ hasOtherSection }) => hasOtherSection);
    if (!edited || chosen) return [];
    return stop(
      `on the remote branch ${tip.name}, the section of ${version} in ${edited.name} has changed. Pull, then run this again.`,
    );
  },
  wrong: {
    'leave out --commit': { route: { kind: 'resume' }, existing: { differencesAtHead: [{ lacksSection: true }] } },
    'main no longer holds': { existing: { remoteTip: { differences: [{ version: '1.0.0' }] } } },
    'has changed': { existing: { remoteTip: { differences: [{ hasOtherSection: true }] } } },
  },
  right: [{ chosen: {}, existing: { remoteTip: { differences: [{ hasOtherSection: true }] } } }],
};
