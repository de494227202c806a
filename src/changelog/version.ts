import { compareText } from '../text/strings';

export type Bump = 'major' | 'minor' | 'patch';

export function isVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+$/.test(text);
}

/** One spelling for each version: `1.02.0` and `1.2.0` are the same to dpkg and to bloom. */
export function versionKey(version: string): string {
  return version.replace(/\b0+(?=\d)/g, '');
}

/** Compares number by number, whatever their size. Negative if `a` is the older. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [versionKey(a).split('.'), versionKey(b).split('.')];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left[index] ?? '0', right[index] ?? '0'];
    const order = x.length - y.length || compareText(x, y);
    if (order !== 0) return order;
  }
  return 0;
}

export function newestFirst(a: { version: string }, b: { version: string }): number {
  return compareVersions(b.version, a.version);
}

export function bumpVersion(version: string, bump: Bump): string {
  const [major = 0n, minor = 0n, patch = 0n] = version.split('.').map(BigInt);
  if (bump === 'major') return `${major + 1n}.0.0`;
  return bump === 'minor' ? `${major}.${minor + 1n}.0` : `${major}.${minor}.${patch + 1n}`;
}
