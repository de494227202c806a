import { readLayout } from '../changelog/layout';
import { DEBIAN_HEADER } from '../emit/packaging/debian-file';
import { InputError } from '../text/errors';
import { splitLines } from '../text/strings';
import { assemble, type Assembled } from './assemble';
import { readDebian } from './debian';
import { readMarkdown } from './markdown';
import { MOIN_HEADING, readMoin } from './moin';

const READERS = { markdown: readMarkdown, debian: readDebian, moin: readMoin };

export type ImportFormat = keyof typeof READERS;

export function detectFormat(text: string): ImportFormat {
  const rows = splitLines(text).filter((row) => row.trim() !== '');
  if (DEBIAN_HEADER.test(rows.find((row) => !row.startsWith('#')) ?? '') && rows.some((row) => row.startsWith(' -- ')))
    return 'debian';
  return rows.some((row) => MOIN_HEADING.test(row.trimEnd()) && /\d\.\d/.test(row)) ? 'moin' : 'markdown';
}

/** Converts a changelog to RST. `name` is the package's; `fallback` is used if neither it nor the text gives one. */
export function convert(text: string, format: ImportFormat, name: string | undefined, fallback: string): Assembled {
  const imported = READERS[format](text);
  const titled = /^\W*Changelog for package ([\w-]+)/.exec(text.slice(0, 300).replaceAll('\\', ''))?.[1];
  const result = assemble(imported, name ?? imported.name ?? titled ?? fallback);
  if (result.releases === 0) {
    throw new InputError(
      `read as ${format}, this file has no release heading such as "1.2.0 (2024-01-10)". Name another format with --from.`,
    );
  }
  for (const { line, kind } of readLayout(result.text).document.faults) {
    result.warnings.push({
      message: `line ${line} of the result has an RST fault (${kind}). "rep132 check" tells how to mend it.`,
    });
  }
  return result;
}
