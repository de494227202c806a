import type { RemoteFacts } from '../facts';
import { findUnpublishedVersion } from '../unfinished';
import { warn, type Guard } from './guard';

export const skippedRelease: Guard<RemoteFacts & { version?: string }> = {
  id: 'skipped-release',
  routes: ['new'],
  help: 'A release was stamped or merged, and nobody pushed its tag. Answer `n`, and run `rep132 release --finish`.',
  check(facts) {
    const skipped = findUnpublishedVersion(facts);
    if (skipped === undefined || skipped === facts.version) return [];
    return warn(
      `${skipped} is stamped, but its tag is not pushed, and this command skips it. To publish it first, run "rep132 release --finish" once it is merged. To give it another version, undo its commit first.`,
    );
  },
  wrong: { '1.0.0 is stamped': { tags: [], packageTags: [{ name: '0.9.0' }] } },
  right: [{ tags: [], packageTags: [] }],
};
