import { memoize } from '../text/collections';

export type Bump = 'major' | 'minor' | 'patch';

export function isVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+$/.test(text);
}

const numbersOf = memoize((version: string): bigint[] =>
  version.split('.').map((part) => (/^\d+$/.test(part) ? BigInt(part) : 0n)),
);

/** One spelling for each version: `1.02.0` and `1.2.0` are the same to dpkg and to bloom. */
export const versionKey = memoize((version: string): string => version.replace(/\b0+(?=\d)/g, ''));

/** Compares number by number, whatever their size. Negative if `a` is the older. */
export function compareVersions(a: string, b: string): number {
  const left = numbersOf(a);
  const right = numbersOf(b);
  for (let index = 0; index < left.length || index < right.length; index++) {
    const x = left[index] ?? 0n;
    const y = right[index] ?? 0n;
    if (x !== y) return x < y ? -1 : 1;
  }
  return 0;
}

export function newestFirst(a: { version: string }, b: { version: string }): number {
  return compareVersions(b.version, a.version);
}

export function bumpVersion(version: string, bump: Bump): string {
  const [major = 0n, minor = 0n, patch = 0n] = numbersOf(version);
  if (bump === 'major') return `${major + 1n}.0.0`;
  return bump === 'minor' ? `${major}.${minor + 1n}.0` : `${major}.${minor}.${patch + 1n}`;
}

/** The next patch, minor and major version. */
export const successorsOf = memoize((version: string): string[] =>
  (['patch', 'minor', 'major'] as const).map((bump) => bumpVersion(version, bump)),
);
