import { describeDroppingLocalCommits } from '../drop-commits';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const copyOnRemote: Guard<CommitFacts> = {
  id: 'copy-on-remote',
  routes: ['resume'],
  help: 'Your release commit went into a pull request, and the remote has a squashed or rebased copy of it. Only that copy has what the review changed. Run the git commands in the message.',
  check({ clone, existing, version }) {
    const tip = existing?.remoteTip;
    if (!tip?.hasPackages || tip.hasStamping) return [];
    if (tip.differences.some((each) => each.lacksSection || each.version !== version)) return [];
    return stop(
      `${tip.name} on the remote has ${version} already, but in another commit than this clone has.\n${describeDroppingLocalCommits(clone, tip)}`,
    );
  },
  wrong: { 'in another commit': { existing: { remoteTip: {} } } },
  right: [
    { existing: { remoteTip: { hasStamping: true } } },
    { existing: { remoteTip: { differences: [{ version: '1.0.0' }] } } },
  ],
};
