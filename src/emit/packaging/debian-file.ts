/** Parses an existing debian/changelog. */
import type { Timestamp } from '../../changelog/model';
import { parseTimestamp, type ParsedDate } from '../../changelog/timestamp';
import type { Source } from '../../rst/source';
import { memoize } from '../../text/collections';
import { findBloomVersions, type BloomVersion } from './bloom-version';

export interface StoredEntry {
  /** The line of the header. */
  line: number;
  /** The line of the trailer, or the last line of text if there is no trailer. */
  endLine: number;
  source: string;
  version: string;
  distribution: string;
  /** In lower case; empty if there is none. */
  urgency: string;
  /** `Name <email>`; empty if there is no trailer. */
  signer: string;
  /** The date as it is written in the trailer. */
  dateText: string;
  /** The parts of the version, if bloom wrote the entry or it has the same form. */
  bloom: BloomVersion | undefined;
}

export const DEBIAN_HEADER = /^(\w[\w+.-]*) \(([^()\s]+)\) [^;]+;/;

export function findTopVersion(text: string): string | undefined {
  return DEBIAN_HEADER.exec(/^\w.*/m.exec(text)?.[0] ?? '')?.[2];
}

/** Starts an entry if `row` is a header. The fields from the trailer are still empty. */
function parseHeader(row: string, line: number): StoredEntry | undefined {
  const [, source, version] = DEBIAN_HEADER.exec(row) ?? [];
  if (source === undefined || version === undefined) return undefined;
  const versionEnd = row.indexOf(')');
  return {
    line,
    endLine: line,
    source,
    version,
    distribution: row.slice(versionEnd + 1, row.indexOf(';', versionEnd)).trim(),
    urgency: /\burgency=(\w+)/i.exec(row)?.[1]?.toLowerCase() ?? '',
    signer: '',
    dateText: '',
    bloom: undefined,
  };
}

function parseTrailer(row: string): Partial<StoredEntry> | undefined {
  const signerEnd = row.startsWith(' -- ') ? row.lastIndexOf('>') + 1 : 0;
  if (signerEnd === 0) return undefined;
  return { signer: row.slice(4, signerEnd).trim(), dateText: row.slice(signerEnd).trim() };
}

const parseTrailerDate = memoize((dateText: string): ParsedDate => {
  const withoutZoneName = dateText.replace(/ \([A-Za-z ]{1,9}\)$/, '');
  const parsed = parseTimestamp(withoutZoneName);
  // dpkg ignores the weekday, so it can be any word.
  return parsed.timestamp ? parsed : parseTimestamp(withoutZoneName.replace(/^[a-z]+,/i, ''));
});

/** Parses the date of an entry. That is slow, and an update needs the dates of only a few entries. */
export function parseEntryDate(entry: StoredEntry | undefined): Timestamp | undefined {
  return entry && parseTrailerDate(entry.dateText).timestamp;
}

export function parseStoredEntries({ rows }: Source): StoredEntry[] {
  const entries: StoredEntry[] = [];
  let open: StoredEntry | undefined;
  rows.forEach((row, index) => {
    const started = parseHeader(row, index + 1);
    if (started) {
      entries.push(started);
      open = started;
    } else if (open && row.trim() !== '') {
      open.endLine = index + 1;
      const trailer = parseTrailer(row);
      if (!trailer) return;
      Object.assign(open, trailer);
      open = undefined;
    }
  });
  const bloomVersions = findBloomVersions(entries);
  entries.forEach((entry, index) => (entry.bloom = bloomVersions[index]));
  return entries;
}
