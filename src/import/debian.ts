import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { bullets, paragraphOf, replaceInText, text } from '../changelog/spans';
import { headingForm } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { splitVersion, storedEntries, type StoredEntry } from '../emit/packaging/debian-file';
import { readSource } from '../rst/source';
import { groupBy } from '../text/collections';
import type { Warning } from '../text/errors';
import { quote } from '../text/strings';
import { rewrittenWarning, type Imported, type Piece } from './model';

/** `#12 <url>` and text in double backquotes are what bloom and rep132 make of a link and of a literal. */
function spansOf(paragraph: string): Span[] {
  return replaceInText(
    paragraph,
    /(?<![\w./-])([\w./-]*[#!]\d+)\s<(https?:[^\s<>]+)>|``([^`\n]+)``/g,
    ([, label = '', url, code = '']) => [
      url === undefined ? { type: 'literal', text: code } : { type: 'link', text: label, url },
    ],
  );
}

/** Up to three numbers, then what Debian adds to a release: anything after a plus, or the mark of a repack or rebuild. */
const RELEASED =
  /^(\d+(?:\.\d+){0,2})(?:\+.*|[.~-](?:dfsg|ds|repack|nmu|deb|b|bpo)(?![a-z]).*|(?:ubuntu|build)[\d.]+)?$/;

/** The ROS version behind a Debian one: `1.2.0` of `1:1.2+dfsg-3`. A pre-release, or one of four numbers, has none. */
function rosVersion(version: string): string | undefined {
  // `2.0+really1.9` is how Debian goes back to 1.9.
  const numbers = RELEASED.exec(splitVersion(version).upstream.replace(/^.*[+.~]really[.-]?/, ''))?.[1];
  return numbers && versionKey(`${numbers}.0.0`.split('.').slice(0, 3).join('.'));
}

/** The lines outside the entries that are for tools: dpkg's comments, and the settings of an editor. */
function withoutToolLines(rows: string[]): string[] {
  let inSettings = false;
  return rows.map((row) => {
    const isForTools = inSettings || /^(?:#|(?:;;\s*)?local variables:|vim?:|\/\*.*\*\/|\$\w+:.*\$)/i.test(row);
    inSettings = inSettings ? !/^\W*end:/i.test(row) && row.includes(':') : /^\W*local variables:/i.test(row);
    return isForTools ? '' : row;
  });
}

function dateOf({ timestamp, written }: StoredEntry): string {
  return timestamp ? headingForm(timestamp).replace(' 00:00:00 +0000', '') : written;
}

export function readDebian(whole: string): Imported {
  const source = readSource(whole);
  const entries = storedEntries(source);
  const warnings: Warning[] = [];
  const rowsOf = (first: number, last: number): string[] => source.rows.slice(first - 1, last);
  const bodyOf = (entry: StoredEntry): Content[] => [
    ...contentFromText(rowsOf(entry.line + 1, entry.endLine - (entry.signer ? 1 : 0)), spansOf),
    ...(entry.signer ? [bullets([[paragraphOf([text(`Released by: ${entry.signer}`)])]])] : []),
  ];

  const pieces = [...groupBy(entries, ({ version }) => rosVersion(version) ?? version)].flatMap(
    ([version, [newest, ...older]]): Piece[] => {
      if (!newest) return [];
      const { line, timestamp, written } = newest;
      if (older[0])
        warnings.push({
          line: older[0].line,
          message: `this and any further uploads of ${version} become bullets in its one section.`,
        });
      const freeText = !rosVersion(newest.version);
      if (!freeText && splitVersion(newest.version).upstream !== version)
        warnings.push(rewrittenWarning(newest.version, version, line));
      const title = freeText ? `Upload ${version}` : version;
      const uploads = older.map((entry) => [
        paragraphOf([text(`${entry.version} (${dateOf(entry)})`)]),
        ...bodyOf(entry),
      ]);
      return [
        {
          type: 'heading',
          line,
          depth: 1,
          freeText,
          spans: [text(timestamp ? `${title} (${dateOf(newest)})` : title)],
        },
        { type: 'content', body: [...bodyOf(newest), ...(uploads.length > 0 ? [bullets(uploads)] : [])] },
        // The revision, distribution and urgency have no place in a ROS changelog, so they stay as a comment.
        {
          type: 'comment',
          text: [...[newest, ...older].map((entry) => source.rows[entry.line - 1]), timestamp ? '' : written].join(
            '\n',
          ),
        },
      ];
    },
  );

  const strays = [{ endLine: 0 }, ...entries].flatMap(({ endLine }, index) => {
    const written = rowsOf(endLine + 1, (entries[index]?.line ?? Infinity) - 1);
    const rows = withoutToolLines(written);
    const dropped = written.findIndex((row, at) => row.trim() !== '' && rows[at] === '');
    if (dropped >= 0)
      warnings.push({
        line: endLine + 1 + dropped,
        message: `${quote(written[dropped] ?? '')} starts a comment outside any entry, which is left out.`,
      });
    const first = rows.findIndex((row) => row.trim() !== '');
    if (first >= 0)
      warnings.push({
        line: endLine + 1 + first,
        message: 'this text is outside any entry, so it is kept above the releases.',
      });
    return contentFromText(rows, spansOf);
  });
  return {
    pieces: [{ type: 'content', body: strays }, ...pieces],
    warnings,
    name: entries[0]?.source.replaceAll('-', '_'),
  };
}
