/** Guesses which version is a typo when the releases are out of order. */
import type { ReleasePart } from '../../changelog/layout';
import { nextVersionKeys } from '../../changelog/version';

function releaseTime(part: ReleasePart | undefined): number | undefined {
  return part?.heading.date?.timestamp?.epoch;
}

/**
 * Whether the version of the release at `index` is out of order, although its date is in order and so are the versions
 * of the releases above and below it.
 */
function breaksOrder(releases: ReleasePart[], index: number): boolean {
  const [above, release, below] = [releases[index - 1], releases[index], releases[index + 1]];
  if (!above || !release || (below && above.heading.order <= below.heading.order)) return false;
  const { order } = release.heading;
  const tooHigh = order > above.heading.order;
  if (!tooHigh && !(below && order < below.heading.order)) return false;
  const epoch = releaseTime(release) ?? NaN;
  if (epoch > (releaseTime(above) ?? Infinity) || epoch < (releaseTime(below) ?? -Infinity)) return false;
  if (!tooHigh || !breaksOrder(releases, index - 1)) return true;
  // Either this one is too high or the one above is too low. The one above is right if it is the next
  // version after the one below.
  return !!below && nextVersionKeys(below.heading.version).includes(above.heading.order);
}

/**
 * The indexes of the releases whose version looks mistyped. If the file also has the previous and the next version of
 * a release, that release belongs to another series and is not mistyped.
 */
export function collectMistypedIndexes(releases: ReleasePart[]): Set<number> {
  const present = new Set(releases.map(({ heading }) => heading.order));
  const following = new Set(releases.flatMap(({ heading }) => nextVersionKeys(heading.version)));
  const belongsToAnotherSeries = ({ heading }: ReleasePart): boolean =>
    following.has(heading.order) && nextVersionKeys(heading.version).some((order) => present.has(order));
  return new Set(
    releases.flatMap((part, index) => (breaksOrder(releases, index) && !belongsToAnotherSeries(part) ? index : [])),
  );
}

/** Says which versions would fit at `index`, for a message. */
export function describeExpectedVersion(releases: ReleasePart[], index: number): string {
  const [above, below] = [releases[index - 1]?.heading.version, releases[index + 1]?.heading.version];
  return below === undefined ? `one below ${above}` : `one between ${below} and ${above}`;
}
