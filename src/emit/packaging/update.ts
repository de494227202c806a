/** What adding entries to an existing debian/changelog and to a spec file have in common. */
import { versionKey } from '../../changelog/version';
import { groupBy } from '../../text/collections';
import type { Warning } from '../../text/errors';
import { splitLines } from '../../text/strings';
import { splitVersion } from './debian-file';

export interface UpdateOptions {
  template?: string;
  onWarning?: (warning: Warning) => void;
}

/** The numbers that a stored version starts with: `1.2.3` of `1:1.2.3+dfsg-1`. */
export function numbersOf(version: string): string {
  return /^[\d.]*/.exec(splitVersion(version).upstream)?.[0] ?? '';
}

/** An old release is there under any revision. The version being packaged needs one at least as high as ours. */
export function lacking<Entry extends { version: string; upstreamVersion: string }>(
  entries: Entry[],
  stored: string[],
): Entry[] {
  const final = stored.filter((version) => !splitVersion(version).upstream.includes('~'));
  const byUpstream = groupBy(final, (version) => versionKey(numbersOf(version)));
  const revisionOf = (version: string): number => parseInt(splitVersion(version).revision || '1', 10) || 0;
  return entries.filter((entry, index) => {
    const same = byUpstream.get(versionKey(entry.upstreamVersion));
    return !same || (index === 0 && same.every((version) => revisionOf(version) < revisionOf(entry.version)));
  });
}

export function trimmedLines(text: string): string[] {
  const lines = splitLines(text);
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}
