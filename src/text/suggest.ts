/** Finds the name that a user meant to type. */
import { quote } from './strings';

/** Shorter names are too much alike for a guess. */
const MIN_LENGTH = 3;
/** From this length on, a name may have two typos. */
const LONG_NAME = 8;

/** `dryRun`, `dry_run` and `--dry-run` all become `dryrun`. */
function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, '');
}

/** Whether at most `typos` letters are missing, added, wrong, or swapped with the next one. */
function differsByAtMost(typos: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (typos === 0) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const restMatches = (skipInA: number, skipInB: number): boolean =>
    differsByAtMost(typos - 1, a.slice(same + skipInA), b.slice(same + skipInB));
  const isSwapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return restMatches(1, 0) || restMatches(0, 1) || restMatches(1, 1) || (isSwapped && restMatches(2, 2));
}

/** The one of the `known` names that is most like `typed`, if any is close. */
export function findSimilar(typed: string, known: readonly string[]): string | undefined {
  const text = normalize(typed);
  const findWithTypos = (typos: number): string | undefined =>
    known.find((name) => differsByAtMost(typos, text, normalize(name)));
  if (text.length < MIN_LENGTH) return findWithTypos(0);

  const withTypos = findWithTypos(0) ?? findWithTypos(1) ?? (text.length >= LONG_NAME ? findWithTypos(2) : undefined);
  if (withTypos !== undefined) return withTypos;
  // The end may be missing, as in "dry", or the first word, as in "unknown-target".
  const completions = known.filter((name) => normalize(name).startsWith(text) || name.endsWith(`-${typed}`));
  return completions.length === 1 ? completions[0] : undefined;
}

/** The sentence `Did you mean "name"?`, or `undefined` if none of the `known` names is close to `typed`. */
export function didYouMean(typed: string, known: readonly string[]): string | undefined {
  const similar = findSimilar(typed, known);
  return similar === undefined ? undefined : `Did you mean ${quote(similar)}?`;
}
