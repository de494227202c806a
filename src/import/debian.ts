/** Reads a debian/changelog. */
import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { bullets, joinedParagraph, replaceInText, text } from '../changelog/spans';
import { formatHeadingDate } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { parseEntryDate, parseStoredEntries, type StoredEntry } from '../emit/packaging/debian-file';
import { splitVersion } from '../emit/packaging/version-order';
import { splitSource, type Source } from '../rst/source';
import { groupBy } from '../text/collections';
import type { Warning } from '../text/errors';
import { quote } from '../text/strings';
import { versionChangeWarning, type Imported, type Piece } from './model';

/** bloom and rep132 write a link as `#12 <url>` and a literal in double backquotes. This converts both back. */
function parseInlineMarkup(paragraph: string): Span[] {
  return replaceInText(
    paragraph,
    /(?<![\w./-])([\w./-]*[#!]\d+)\s<(https?:[^\s<>]+)>|``([^`\n]+)``/g,
    ([, label = '', url, code = '']) => [
      url === undefined ? { type: 'literal', text: code } : { type: 'link', text: label, url },
    ],
  );
}

/** Up to three numbers, then a Debian suffix: anything after a plus, or the mark of a repack or rebuild. */
const RELEASE_VERSION =
  /^(\d+(?:\.\d+){0,2})(?:\+.*|[.~-](?:dfsg|ds|repack|nmu|deb|b|bpo)(?![a-z]).*|(?:ubuntu|build)[\d.]+)?$/;

/** The ROS version behind a Debian one: `1.2.0` of `1:1.2+dfsg-3`. A pre-release, or one of four numbers, has none. */
function toRosVersion(version: string): string | undefined {
  // `2.0+really1.9` is how Debian goes back to 1.9.
  const upstream = splitVersion(version).upstream.replace(/^.*[+.~]really[.-]?/, '');
  const numbers = RELEASE_VERSION.exec(upstream)?.[1];
  if (!numbers) return undefined;
  const [major, minor = '0', patch = '0'] = numbers.split('.');
  return versionKey(`${major}.${minor}.${patch}`);
}

/** Blanks the lines that are meant for tools: dpkg's comments, and the settings of an editor. */
function withoutToolLines(rows: string[]): string[] {
  let inSettings = false;
  return rows.map((row) => {
    const isForTools = inSettings || /^(?:#|(?:;;\s*)?local variables:|vim?:|\/\*.*\*\/|\$\w+:.*\$)/i.test(row);
    if (inSettings) inSettings = !/^\W*end:/i.test(row) && row.includes(':');
    else inSettings = /^\W*local variables:/i.test(row);
    return isForTools ? '' : row;
  });
}

function formatEntryDate(entry: StoredEntry): string {
  const timestamp = parseEntryDate(entry);
  return timestamp ? formatHeadingDate(timestamp).replace(' 00:00:00 +0000', '') : entry.dateText;
}

/** Lines count from 1, and both ends are included. */
function rowsBetween({ rows }: Source, first: number, last: number): string[] {
  return rows.slice(first - 1, last);
}

function entryBody({ line, endLine, signer }: StoredEntry, source: Source): Content[] {
  const lastChangeLine = signer ? endLine - 1 : endLine;
  const changes = contentFromText(rowsBetween(source, line + 1, lastChangeLine), parseInlineMarkup);
  if (!signer) return changes;
  return [...changes, bullets([[joinedParagraph([text(`Released by: ${signer}`)])]])];
}

/** Makes one section from all uploads of a version. The older uploads become bullets below the newest one's changes. */
function convertUploads(version: string, uploads: StoredEntry[], source: Source, warnings: Warning[]): Piece[] {
  const [newest, ...older] = uploads;
  if (!newest) return [];
  const { line, dateText: written } = newest;
  const timestamp = parseEntryDate(newest);
  if (older[0]) {
    const message = `${version} was uploaded more than once. This upload and any older ones become bullets in its section.`;
    warnings.push({ line: older[0].line, message });
  }
  const freeText = !toRosVersion(newest.version);
  if (!freeText && splitVersion(newest.version).upstream !== version)
    warnings.push(versionChangeWarning(newest.version, version, line));

  const name = freeText ? `Upload ${version}` : version;
  const title = timestamp ? `${name} (${formatEntryDate(newest)})` : name;
  const olderItems = older.map((entry) => [
    joinedParagraph([text(`${entry.version} (${formatEntryDate(entry)})`)]),
    ...entryBody(entry, source),
  ]);
  const body = entryBody(newest, source);
  if (olderItems.length > 0) body.push(bullets(olderItems));
  // The revision, distribution and urgency have no place in a ROS changelog, so they stay as a comment.
  const headerLines = uploads.map((entry) => source.rows[entry.line - 1]);
  const unreadableDate = timestamp ? '' : written;
  return [
    { type: 'heading', line, depth: 1, freeText, spans: [text(title)] },
    { type: 'content', body },
    { type: 'comment', text: [...headerLines, unreadableDate].join('\n') },
  ];
}

/** Converts lines that belong to no entry. `firstLine` is the number of the first of them. */
function convertOutsideText(rows: string[], firstLine: number, warnings: Warning[]): Content[] {
  const kept = withoutToolLines(rows);
  const firstDropped = rows.findIndex((row, index) => row.trim() !== '' && kept[index] === '');
  if (firstDropped >= 0) {
    const message = `${quote(rows[firstDropped] ?? '')} starts a comment outside any entry, which is left out.`;
    warnings.push({ line: firstLine + firstDropped, message });
  }
  const firstKept = kept.findIndex((row) => row.trim() !== '');
  if (firstKept >= 0) {
    const message = 'this text is outside any entry, so it is kept above the releases.';
    warnings.push({ line: firstLine + firstKept, message });
  }
  return contentFromText(kept, parseInlineMarkup);
}

export function parseDebian(fileText: string): Imported {
  const source = splitSource(fileText);
  const entries = parseStoredEntries(source);
  const warnings: Warning[] = [];
  const uploadsByVersion = groupBy(entries, ({ version }) => toRosVersion(version) ?? version);
  const sections = [...uploadsByVersion].flatMap(([version, uploads]) =>
    convertUploads(version, uploads, source, warnings),
  );
  // There can be text at the start of the file and after each entry.
  const gapStarts = [1, ...entries.map(({ endLine }) => endLine + 1)];
  const outsideText = gapStarts.flatMap((firstLine, index) => {
    const lastLine = (entries[index]?.line ?? Infinity) - 1;
    return convertOutsideText(rowsBetween(source, firstLine, lastLine), firstLine, warnings);
  });
  return {
    pieces: [{ type: 'content', body: outsideText }, ...sections],
    warnings,
    name: entries[0]?.source.replaceAll('-', '_'),
  };
}
