import type { ReleasePart } from '../../changelog/layout';
import { successorsOf } from '../../changelog/version';

function epochOf(part: ReleasePart | undefined): number | undefined {
  return part?.heading.date?.timestamp?.epoch;
}

/**
 * Whether the release at `index` is in its place by its date, and its neighbours are in order, but its version does not
 * lie between theirs.
 */
function breaksOrder(releases: ReleasePart[], index: number): boolean {
  const [above, own, below] = [releases[index - 1], releases[index], releases[index + 1]];
  if (!above || !own || (below && above.heading.order <= below.heading.order)) return false;
  const { order } = own.heading;
  const tooHigh = order > above.heading.order;
  if (!tooHigh && !(below && order < below.heading.order)) return false;
  const epoch = epochOf(own) ?? NaN;
  if (epoch > (epochOf(above) ?? Infinity) || epoch < (epochOf(below) ?? -Infinity)) return false;
  if (!tooHigh || !breaksOrder(releases, index - 1)) return true;
  // Either this one is too high or the one above is too low. That one is right if it follows on from the one below.
  return !!below && successorsOf(below.heading.version).includes(above.heading.order);
}

/** The indexes of the releases whose version looks mistyped. One with a release before and after it is of another series. */
export function mistypedIn(releases: ReleasePart[]): Set<number> {
  const present = new Set(releases.map(({ heading }) => heading.order));
  const following = new Set(releases.flatMap(({ heading }) => successorsOf(heading.version)));
  const inSeries = ({ heading }: ReleasePart): boolean =>
    following.has(heading.order) && successorsOf(heading.version).some((order) => present.has(order));
  return new Set(releases.flatMap((part, index) => (breaksOrder(releases, index) && !inSeries(part) ? index : [])));
}

/** Which version the release at `index` can have, by those around it. */
export function fittingVersion(releases: ReleasePart[], index: number): string {
  const [above, below] = [releases[index - 1]?.heading.version, releases[index + 1]?.heading.version];
  return below === undefined ? `one below ${above}` : `one between ${below} and ${above}`;
}
