/** Reads an existing debian/changelog. */
import type { Timestamp } from '../../changelog/model';
import { readTimestamp } from '../../changelog/timestamp';
import type { Source } from '../../rst/source';

export { splitVersion } from './version-order';

export interface StoredEntry {
  /** The lines of its header and of its trailer, or of its last text if it has no trailer. */
  line: number;
  endLine: number;
  source: string;
  version: string;
  distribution: string;
  /** In lower case; empty if there is none. */
  urgency: string;
  /** `Name <email>`; empty if there is no trailer. */
  signer: string;
  written: string;
  timestamp: Timestamp | undefined;
}

export const DEBIAN_HEADER = /^(\w[\w+.-]*) \(([^()\s]+)\) [^;]+;/;

export function storedEntries({ rows }: Source): StoredEntry[] {
  const entries: StoredEntry[] = [];
  let open: StoredEntry | undefined;
  rows.forEach((row, index) => {
    const line = index + 1;
    const [, source, version] = DEBIAN_HEADER.exec(row) ?? [];
    if (source !== undefined && version !== undefined) {
      const distribution = row.slice(row.indexOf(')') + 1, row.indexOf(';', row.indexOf(')'))).trim();
      const urgency = /\burgency=(\w+)/i.exec(row)?.[1]?.toLowerCase() ?? '';
      open = {
        line,
        endLine: line,
        source,
        version,
        distribution,
        urgency,
        signer: '',
        written: '',
        timestamp: undefined,
      };
      entries.push(open);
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
