/** Reads an existing debian/changelog. */
import type { Timestamp } from '../../changelog/model';
import { readTimestamp } from '../../changelog/timestamp';
import type { Source } from '../../rst/source';

export interface StoredEntry {
  /** The lines of its header and of its trailer, or of its last text if it has no trailer. */
  line: number;
  endLine: number;
  source: string;
  version: string;
  /** `Name <email>`; empty if there is no trailer. */
  signer: string;
  written: string;
  timestamp: Timestamp | undefined;
}

export const DEBIAN_HEADER = /^(\w[\w+.-]*) \(([^()\s]+)\) [^;]+;/;

/** Splits `1:2.3.4-5` into `1:`, `2.3.4` and `5`. */
export function splitVersion(version: string): { epoch: string; upstream: string; revision: string } {
  const epoch = /^\d+:/.exec(version)?.[0] ?? '';
  const dash = version.includes('-') ? version.lastIndexOf('-') : version.length;
  return { epoch, upstream: version.slice(epoch.length, dash), revision: version.slice(dash + 1) };
}

export function storedEntries({ rows }: Source): StoredEntry[] {
  const entries: StoredEntry[] = [];
  let open: StoredEntry | undefined;
  rows.forEach((row, index) => {
    const line = index + 1;
    const [, source, version] = DEBIAN_HEADER.exec(row) ?? [];
    if (source !== undefined && version !== undefined) {
      entries.push((open = { line, endLine: line, source, version, signer: '', written: '', timestamp: undefined }));
    } else if (open && row.trim() !== '') {
      open.endLine = line;
      const close = row.startsWith(' -- ') ? row.lastIndexOf('>') + 1 : 0;
      if (close === 0) return;
      open.signer = row.slice(4, close).trim();
      open.written = row.slice(close).trim();
      open.timestamp = readTimestamp(open.written.replace(/ \([A-Za-z ]{1,9}\)$/, '')).timestamp;
      open = undefined;
    }
  });
  return entries;
}
