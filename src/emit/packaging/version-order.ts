/** Compares versions as dpkg and rpm do. Each comparison is negative if `a` is older than `b`. */
import { compareText } from '../../text/strings';

/** Splits `1:2.3.4-5` into `1:`, `2.3.4` and `5`. */
export function splitVersion(version: string): { epoch: string; upstream: string; revision: string } {
  const epoch = /^\d+:/.exec(version)?.[0] ?? '';
  const dash = version.includes('-') ? version.lastIndexOf('-') : version.length;
  return { epoch, upstream: version.slice(epoch.length, dash), revision: version.slice(dash + 1) };
}

/** Compares numbers of any size. An empty string counts as 0. */
function compareDigits(a: string, b: string): number {
  const [left, right] = [a.replace(/^0+/, ''), b.replace(/^0+/, '')];
  return left.length - right.length || compareText(left, right);
}

function compareParts(a: string, b: string, comparePart: (a: string, b: string) => number): number {
  const [left, right] = [splitVersion(a), splitVersion(b)];
  return (
    compareDigits(left.epoch.slice(0, -1), right.epoch.slice(0, -1)) ||
    comparePart(left.upstream, right.upstream) ||
    comparePart(left.revision, right.revision)
  );
}

/** dpkg sorts in this order: a tilde, the end of the text, letters, all other characters. */
function debianWeight(char: string): number {
  if (char === '') return 0;
  return char === '~' ? -1 : char.charCodeAt(0) + (/[a-z]/i.test(char) ? 0 : 256);
}

function compareDebianText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return debianWeight(a.charAt(at)) - debianWeight(b.charAt(at));
}

function compareDebianPart(a: string, b: string): number {
  // After the split, text is at the even indexes and digits are at the odd ones.
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const compare = index % 2 === 0 ? compareDebianText : compareDigits;
    const order = compare(left[index] ?? '', right[index] ?? '');
    if (order !== 0) return order;
  }
  return 0;
}

export function compareDebianVersions(a: string, b: string): number {
  return compareParts(a, b, compareDebianPart);
}

/** The kinds of segment, lowest first: a tilde, the end of the text, a caret, letters, digits. */
const RPM_SEGMENT_ORDER = [/^~/, /^$/, /^\^/, /^[a-z]/i, /^\d/];

function compareRpmPart(a: string, b: string): number {
  const splitSegments = (part: string): string[] => part.match(/[~^]|[a-z]+|\d+/gi) ?? [];
  const rank = (segment: string): number => RPM_SEGMENT_ORDER.findIndex((kind) => kind.test(segment));
  const [left, right] = [splitSegments(a), splitSegments(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [one, other] = [left[index] ?? '', right[index] ?? ''];
    const compare = /^\d/.test(one) ? compareDigits : compareText;
    const order = rank(one) - rank(other) || compare(one, other);
    if (order !== 0) return order;
  }
  return 0;
}

export function compareRpmVersions(a: string, b: string): number {
  const [left, right] = [splitVersion(a), splitVersion(b)];
  if (!left.revision === !right.revision) return compareParts(a, b, compareRpmPart);
  // A version with a release is higher than the same version without one, even if the release starts with a tilde.
  return (
    compareParts(left.epoch + left.upstream, right.epoch + right.upstream, compareRpmPart) || (left.revision ? 1 : -1)
  );
}
