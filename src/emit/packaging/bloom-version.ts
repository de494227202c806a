/** Recognises the entries of a debian/changelog that bloom wrote, by their versions. */
import { splitVersion } from './version-order';

/** The parts of `1.2.0-1noble`, or of `1.2.0noble` for a native package. */
export interface BloomVersion {
  /** Without an epoch. */
  upstream: string;
  /** Undefined for a native package. */
  increment: string | undefined;
}

interface EntryFields {
  source: string;
  version: string;
  distribution: string;
  urgency: string;
  dateText: string;
}

/**
 * The distribution as bloom appends it to a version. Hyphens become dots, because a hyphen would start the revision.
 */
export function distributionSuffix(distribution: string): string {
  return distribution === 'UNRELEASED' ? '' : distribution.replaceAll('-', '.');
}

/**
 * Returns what stands before the distribution, or undefined if the text does not end with it. The time that the build
 * farm appends may follow, as in `1noble.20240102.030405`.
 */
export function textBeforeDistribution(text: string, distribution: string): string | undefined {
  const suffix = distributionSuffix(distribution);
  const start = /^[a-z][\w.]*$/.test(suffix) ? text.lastIndexOf(suffix) : -1;
  return start >= 0 && /^(?:[.+~][\d.]+)?$/.test(text.slice(start + suffix.length)) ? text.slice(0, start) : undefined;
}

function parseBloomVersion({ version, distribution }: EntryFields): BloomVersion | undefined {
  const start = textBeforeDistribution(version.slice(splitVersion(version).epoch.length), distribution);
  if (start === undefined) return undefined;
  const dash = start.indexOf('-');
  if (dash >= 0) return { upstream: start.slice(0, dash), increment: start.slice(dash + 1) };
  return /[\da-f]$/.test(start) ? { upstream: start, increment: undefined } : undefined;
}

/** Of the tools that write debian/changelog, only bloom gives its dates the zone -0000. */
export function hasBloomDate({ dateText }: Pick<EntryFields, 'dateText'>): boolean {
  return dateText.endsWith('-0000');
}

function hasMarkOfBloom(entry: EntryFields): boolean {
  return hasBloomDate(entry) || (entry.source.startsWith('ros-') && entry.urgency === 'high');
}

/**
 * Returns the parts of each version that is in bloom's form. bloom takes any text as the increment, but people also write
 * versions such as `1.2.0-1~noble`. So an increment that is not a number counts only in a file with another mark of bloom.
 */
export function findBloomVersions(entries: EntryFields[]): (BloomVersion | undefined)[] {
  const versions = entries.map(parseBloomVersion);
  if (entries.some((entry, index) => versions[index] && hasMarkOfBloom(entry))) return versions;
  return versions.map((version) => (/^\d[\d.]*$/.test(version?.increment ?? '0') ? version : undefined));
}
