import { MAX_LINE_LENGTH, MAX_NESTING } from '../text/limits';
import { readBody } from './body';
import { MAX_LINES } from './budget';
import { FaultLog } from './faults';
import { resolveLinks } from './links';
import { joinLines, lineOf, nodeOf, report, type Reader } from './reader';
import { splitSections } from './sections';
import { linesOf, lineStart, readSource, type Line, type Source } from './source';
import { resolveSubstitutions } from './substitutions';
import type { Block, Document } from './tree';

/** The rest of a file that has too many lines, as it stands. */
function unread(source: Source, first: Line, reader: Reader): Block {
  const cause = `The file has more than ${MAX_LINES} lines, which is past the limit.`;
  report(reader, 'past-limit', first, `${cause} Move the old releases to another file.`);
  const value = source.text.slice(lineStart(source, first.row));
  return { type: 'unparsed', line: first.row, column: 1, endLine: source.rows.length, margin: 0, value };
}

/**
 * Reads reStructuredText as docutils does. It never throws on content, opens no file, and keeps all text.
 * With `shortcuts` off, flat bullets and usual links take the general path; the tree is the same.
 */
export function parseRst(text: string, shortcuts = true): Document {
  let depth = 0;
  const reader: Reader = {
    shortcuts,
    faults: new FaultLog(),
    links: [],
    targets: [],
    substitutions: [],
    replacements: new Map(),
    customRoles: new Set(),
    hasTables: false,
    pieces: 0,
    readNested(lines: Line[]): Block[] {
      if (depth >= MAX_NESTING && lines.length > 0) {
        report(
          reader,
          'past-limit',
          lineOf(lines, 0),
          `This text is nested more than ${MAX_NESTING} deep, which is past the limit. Indent it less.`,
        );
        return [{ type: 'unparsed', ...nodeOf(lines, 0, lines.length), value: joinLines(lines) }];
      }
      depth++;
      const blocks = readBody(lines, false, reader);
      depth--;
      return blocks;
    },
  };

  const source = readSource(text);
  const lines = linesOf(source, MAX_LINES + 1);
  const beyond = lines.length > MAX_LINES ? lines.pop() : undefined;
  if (text.length > MAX_LINE_LENGTH) {
    for (const line of lines.filter((each) => each.text.length > MAX_LINE_LENGTH))
      report(reader, 'long-line', line, '');
  }
  const blocks = readBody(lines, true, reader);
  if (beyond) blocks.push(unread(source, beyond, reader));
  const { preamble, sections } = splitSections(blocks, source.rows.length, reader.faults);
  const linkNames = resolveLinks(reader, sections);
  resolveSubstitutions(reader);
  const { faults, traps } = reader.faults.lists();
  return { source, preamble, sections, faults, traps, hasTables: reader.hasTables, linkNames };
}
