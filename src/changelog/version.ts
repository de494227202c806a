import { memoize } from '../text/collections';
import { compareText } from '../text/strings';

export type Bump = 'major' | 'minor' | 'patch';

/** What a new package has until its first release, and what most private packages keep. */
export const NO_VERSION = '0.0.0';

export function isVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+$/.test(text);
}

/** Removes leading zeros, because dpkg and bloom treat `1.02.0` and `1.2.0` as the same version. */
export const versionKey = memoize((version: string): string => version.replace(/\b0+(?=\d)/g, ''));

/** A string that sorts as the version does: each number with its length in front. */
export const sortKey = memoize((version: string): string => {
  const numbers = versionKey(version).split('.');
  while (numbers.at(-1) === '0' || numbers.at(-1) === '') numbers.pop();
  return numbers.map((number) => String.fromCharCode(number.length) + number).join('');
});

/** Compares number by number, whatever their size. Negative if `a` is the older. */
export function compareVersions(a: string, b: string): number {
  return compareText(sortKey(a), sortKey(b));
}

export function newestFirst(a: { version: string }, b: { version: string }): number {
  return compareVersions(b.version, a.version);
}

export function highestVersion(versions: string[]): string | undefined {
  return [...versions].sort((a, b) => compareVersions(b, a))[0];
}

export function bumpVersion(version: string, bump: Bump): string {
  const [major = 0n, minor = 0n, patch = 0n] = version.split('.').map(BigInt);
  if (bump === 'major') return `${major + 1n}.0.0`;
  return bump === 'minor' ? `${major}.${minor + 1n}.0` : `${major}.${minor}.${patch + 1n}`;
}

/** The sort keys of the next patch, minor and major version. */
export const nextVersionKeys = memoize((version: string): string[] =>
  (['patch', 'minor', 'major'] as const).map((bump) => sortKey(bumpVersion(version, bump))),
);
