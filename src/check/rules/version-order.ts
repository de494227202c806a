import type { ReleasePart } from '../../changelog/layout';
import { sections } from '../examples';
import { describeExpectedVersion, collectMistypedIndexes } from '../helpers/mistyped-versions';
import { atHeading } from '../helpers/violations';
import type { Rule, Violation } from '../rule';

/** Releases that follow each other in the file, each of them newer than the one above it. */
interface ReversedBlock {
  /** The index of its first release, which is the oldest. */
  start: number;
  parts: [ReleasePart, ReleasePart, ...ReleasePart[]];
}

function collectReversedBlocks(releases: ReleasePart[]): ReversedBlock[] {
  const blocks: ReversedBlock[] = [];
  releases.forEach((part, index) => {
    const above = index > 0 ? releases[index - 1] : undefined;
    if (!above || part.heading.order <= above.heading.order) return;
    const open = blocks.at(-1);
    if (open?.parts.at(-1) === above) open.parts.push(part);
    else blocks.push({ start: index - 1, parts: [above, part] });
  });
  return blocks;
}

function reportBlock({ parts }: ReversedBlock): Violation {
  const [oldest, second] = parts;
  const newestVersion = parts.at(-1)?.heading.version;
  const message = `The ${parts.length} releases from ${oldest.heading.version} to ${newestVersion} are listed oldest first, but readers look for the newest at the top. Put them in order, newest first.`;
  // With this key, `--since` notices a release that is added to the end of the block.
  return { ...atHeading(second, message), key: newestVersion };
}

function reportPair({ start, parts }: ReversedBlock, releases: ReleasePart[], mistyped: Set<number>): Violation {
  const [above, part] = parts;
  const cause = `${part.heading.version} is below the older ${above.heading.version}, where readers will not look for it.`;
  const typoIndex = [start + 1, start].find((index) => mistyped.has(index));
  if (typoIndex === undefined) return atHeading(part, `${cause} Move it up, or correct the version.`);
  const advice = `If ${releases[typoIndex]?.heading.version} is mistyped, write ${describeExpectedVersion(releases, typoIndex)}. If not, move that section.`;
  return atHeading(part, `${cause} ${advice}`);
}

export const versionOrder: Rule = {
  id: 'version-order',
  severity: 'warning',
  summary: 'A release below an older release',
  reason:
    'REP 132 asks for the newest release first, but does not require it. Often the version is mistyped. Several releases in reverse order are reported once.',
  wrong: sections('1.0.0 (2024-01-10)', '1.0.1 (2024-02-01)'),
  right: sections('1.0.1 (2024-02-01)', '1.0.0 (2024-01-10)'),
  checkChangelog({ layout: { releases } }) {
    const blocks = collectReversedBlocks(releases);
    if (blocks.length === 0) return [];
    const mistyped = collectMistypedIndexes(releases);
    return blocks.map((block) => (block.parts.length > 2 ? reportBlock(block) : reportPair(block, releases, mistyped)));
  },
};
