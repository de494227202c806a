/** The order of versions, as dpkg and rpm have it. Each comparison is negative if `a` is the older. */
import { compareText } from '../../text/strings';

/** Splits `1:2.3.4-5` into `1:`, `2.3.4` and `5`. */
export function splitVersion(version: string): { epoch: string; upstream: string; revision: string } {
  const epoch = /^\d+:/.exec(version)?.[0] ?? '';
  const dash = version.includes('-') ? version.lastIndexOf('-') : version.length;
  return { epoch, upstream: version.slice(epoch.length, dash), revision: version.slice(dash + 1) };
}

/** Numbers of any size. No digits count as 0. */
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

/** A tilde comes before the end of the text, that before letters, and letters before all else. */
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
  // Text stands at the even places, and digits at the odd ones.
  const [left, right] = [a.split(/(\d+)/), b.split(/(\d+)/)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const order = (index % 2 === 0 ? compareDebianText : compareDigits)(left[index] ?? '', right[index] ?? '');
    if (order !== 0) return order;
  }
  return 0;
}

export function compareDebianVersions(a: string, b: string): number {
  return compareParts(a, b, compareDebianPart);
}

/** The kinds of segment, lowest first: a tilde, the end of the text, a caret, letters, digits. */
const RPM_KINDS = [/^~/, /^$/, /^\^/, /^[a-z]/i, /^\d/];

function compareRpmPart(a: string, b: string): number {
  const segmentsOf = (part: string): string[] => part.match(/[~^]|[a-z]+|\d+/gi) ?? [];
  const kindOf = (segment: string): number => RPM_KINDS.findIndex((kind) => kind.test(segment));
  const [left, right] = [segmentsOf(a), segmentsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [one, other] = [left[index] ?? '', right[index] ?? ''];
    const order = kindOf(one) - kindOf(other) || (/^\d/.test(one) ? compareDigits : compareText)(one, other);
    if (order !== 0) return order;
  }
  return 0;
}

export function compareRpmVersions(a: string, b: string): number {
  const [left, right] = [splitVersion(a), splitVersion(b)];
  // Any release is higher than none, even one that starts with a tilde.
  if (!left.revision === !right.revision) return compareParts(a, b, compareRpmPart);
  return (
    compareParts(left.epoch + left.upstream, right.epoch + right.upstream, compareRpmPart) || (left.revision ? 1 : -1)
  );
}
