import { readLayout } from '../changelog/layout';
import { DEBIAN_HEADER } from '../emit/packaging/debian-file';
import { InputError, requireChoice, type Warning } from '../text/errors';
import { collapseWhitespace, splitLines, withoutTerminalCodes } from '../text/strings';
import { readDebian } from './debian';
import { readMarkdown } from './markdown';
import { MOIN_HEADING, readMoin } from './moin';
import { assemble } from './sections';

const READERS = { markdown: readMarkdown, debian: readDebian, moin: readMoin };

export type ImportFormat = keyof typeof READERS;

export interface ImportChangelogOptions {
  /** Default: told from the text. */
  from?: ImportFormat;
  /** The package's name, for the title. Default: the name in the text, or else `fallbackName`. */
  name?: string;
  fallbackName?: string;
  /** Gets what had no exact place, with its line in the source. */
  onWarning?: (warning: Warning) => void;
}

function detectFormat(text: string): ImportFormat {
  const rows = splitLines(text).filter((row) => row.trim() !== '');
  if (DEBIAN_HEADER.test(rows.find((row) => !row.startsWith('#')) ?? '') && rows.some((row) => row.startsWith(' -- ')))
    return 'debian';
  return rows.some((row) => MOIN_HEADING.test(row.trimEnd()) && /\d\.\d/.test(row)) ? 'moin' : 'markdown';
}

/** The text of a CHANGELOG.rst, from a changelog in Markdown, a debian/changelog, or a ChangeList page of the ROS wiki. */
export function importChangelog(source: string, options: ImportChangelogOptions = {}): string {
  requireChoice('format', options.from, Object.keys(READERS));
  // Pasted text has colour codes before its marks, and non-breaking spaces where the markup needs plain ones.
  const text = withoutTerminalCodes(source)
    .replace(/^\ufeff/, '')
    .replaceAll('\u00a0', ' ');
  const { from = detectFormat(text), onWarning } = options;
  const imported = READERS[from](text);
  const titled = /^\W*Changelog for package ([\w-]+)/.exec(text.slice(0, 300).replaceAll('\\', ''))?.[1];
  const name = [options.name, imported.name, titled, options.fallbackName].map((each = '') => collapseWhitespace(each));
  const result = assemble(imported, name.find(Boolean));
  if (result.releases === 0) {
    throw new InputError(
      `read as ${from}, this file has no release heading such as "1.2.0 (2024-01-10)". Name another format with --from.`,
    );
  }
  for (const warning of result.warnings) onWarning?.(warning);
  for (const { line, kind } of readLayout(result.text).document.faults)
    onWarning?.({
      message: `line ${line} of the result has an RST fault (${kind}). "rep132 check" tells how to mend it.`,
    });
  return result.text;
}
