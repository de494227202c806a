import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { bullets, paragraphOf, replaceInText, text } from '../changelog/spans';
import { headingForm } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { splitVersion, storedEntries, type StoredEntry } from '../emit/packaging/debian-file';
import { readSource } from '../rst/source';
import { groupBy } from '../text/collections';
import type { Warning } from '../text/errors';
import type { Imported, Piece } from './model';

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

/** The ROS version behind a Debian one: `1.2.0` of `1:1.2+dfsg-3`. A pre-release, or one of four numbers, has none. */
function rosVersion(version: string): string | undefined {
  const numbers = /^(\d+(?:\.\d+){0,2})(?:[+.~](?:dfsg|ds|repack|nmu|deb|b|bpo)[\w.+~]*|(?:ubuntu|build)[\d.]+)?$/.exec(
    splitVersion(version).upstream,
  )?.[1];
  return numbers && versionKey(`${numbers}.0.0`.split('.').slice(0, 3).join('.'));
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
    const rows = rowsOf(endLine + 1, (entries[index]?.line ?? Infinity) - 1);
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
