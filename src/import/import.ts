import { parseLayout } from '../changelog/layout';
import { DEBIAN_HEADER } from '../emit/packaging/debian-file';
import { InputError, requireChoice, type Warning } from '../text/errors';
import { collapseWhitespace, splitLines, withoutTerminalCodes } from '../text/strings';
import { parseDebian } from './debian';
import { formatChangelog } from './format';
import { parseMarkdown } from './markdown';
import type { Imported } from './model';
import { MOIN_HEADING, parseMoin } from './moin';
import { refuseRst } from './rst';
import { sortIntoSections } from './sections';

const PARSERS = { markdown: parseMarkdown, debian: parseDebian, moin: parseMoin };

export type ImportFormat = keyof typeof PARSERS;

export interface ImportChangelogOptions {
  /** Default: detected from the text. */
  from?: ImportFormat;
  /** The package's name, for the title. Default: the name in the text, or else `fallbackName`. */
  name?: string;
  fallbackName?: string;
  /** Called for text that could not be converted exactly, with its line in the source. */
  onWarning?: (warning: Warning) => void;
}

/** Tells the format from the text. Throws if it is RST, which the name of its file can show too. */
export function detectFormat(source: string, file?: string): ImportFormat {
  const text = cleanPastedText(source);
  const rows = splitLines(text).filter((row) => row.trim() !== '');
  const firstRow = rows.find((row) => !row.startsWith('#')) ?? '';
  if (DEBIAN_HEADER.test(firstRow) && rows.some((row) => row.startsWith(' -- '))) return 'debian';
  if (rows.some((row) => MOIN_HEADING.test(row.trimEnd()) && /\d\.\d/.test(row))) return 'moin';
  refuseRst(text, file);
  return 'markdown';
}

/** Pasted text can have colour codes before its markup, and non-breaking spaces where the markup needs plain ones. */
function cleanPastedText(text: string): string {
  return withoutTerminalCodes(text)
    .replace(/^\ufeff/, '')
    .replaceAll('\u00a0', ' ');
}

function choosePackageName(text: string, imported: Imported, options: ImportChangelogOptions): string | undefined {
  const nameInTitle = /^\W*Changelog for package ([\w-]+)/.exec(text.slice(0, 300).replaceAll('\\', ''))?.[1];
  const candidates = [options.name, imported.name, nameInTitle, options.fallbackName];
  return candidates.map((name = '') => collapseWhitespace(name)).find((name) => name !== '');
}

/** Converts a Markdown changelog, a debian/changelog or a ChangeList page of the ROS wiki to a CHANGELOG.rst. */
export function importChangelog(source: string, options: ImportChangelogOptions = {}): string {
  requireChoice('format', options.from, Object.keys(PARSERS));
  const text = cleanPastedText(source);
  const { from = detectFormat(text), onWarning } = options;
  const imported = PARSERS[from](text);
  const packageName = choosePackageName(text, imported, options);
  const sorted = sortIntoSections(imported.pieces, packageName);
  if (sorted.releaseCount === 0) {
    throw new InputError(
      `this file was read as ${from}, and has no release heading such as "1.2.0 (2024-01-10)". If it has another format, give that with --from.`,
    );
  }
  const result = formatChangelog(sorted, packageName);
  const warnings = imported.warnings.concat(sorted.warnings).sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  for (const warning of warnings) onWarning?.(warning);
  for (const { line, kind } of parseLayout(result).document.faults)
    onWarning?.({
      message: `line ${line} of the result is not valid RST (${kind}). Run "rep132 check" to see how to fix it.`,
    });
  return result;
}
