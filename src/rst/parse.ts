import { MAX_LINE_LENGTH, MAX_LINES, MAX_NESTING } from '../text/limits';
import { parseBody } from './body';
import { FaultLog } from './faults';
import { getLine, joinLines, nodePosition } from './lines';
import { resolveLinks } from './links';
import { report, type Reader } from './reader';
import { splitSections } from './sections';
import { lineStart, prepareLines, splitSource, type Line, type Source } from './source';
import { resolveSubstitutions } from './substitutions';
import type { Block, Document } from './tree';

/** Reports that the file has too many lines, and returns the text from `first` on as one unparsed block. */
function unparsedRest(source: Source, first: Line, reader: Reader): Block {
  const cause = `The file has more than ${MAX_LINES} lines, which is past the limit.`;
  report(reader, 'past-limit', first, `${cause} Move the old releases to another file.`);
  const value = source.text.slice(lineStart(source, first.row));
  return { type: 'unparsed', line: first.row, column: 1, endLine: source.rows.length, margin: 0, value };
}

function createReader(quickPaths: boolean): Reader {
  let depth = 0;
  const reader: Reader = {
    quickPaths,
    faults: new FaultLog(),
    links: [],
    targets: [],
    substitutions: [],
    replacements: new Map(),
    customRoles: new Set(),
    hasTables: false,
    pieces: 0,
    parseNested(lines: Line[]): Block[] {
      if (depth >= MAX_NESTING && lines.length > 0) {
        report(
          reader,
          'past-limit',
          getLine(lines, 0),
          `This text is nested more than ${MAX_NESTING} deep, which is past the limit. Indent it less.`,
        );
        return [{ type: 'unparsed', ...nodePosition(lines, 0, lines.length), value: joinLines(lines) }];
      }
      depth++;
      const blocks = parseBody(lines, false, reader);
      depth--;
      return blocks;
    },
  };
  return reader;
}

/**
 * Parses reStructuredText as docutils does. It never throws on content, opens no file, and keeps all text.
 * With `quickPaths` off, the quick paths for flat bullets and usual links are not used. The tree is the same.
 */
export function parseRst(text: string, quickPaths = true): Document {
  const reader = createReader(quickPaths);
  const source = splitSource(text);
  const lines = prepareLines(source, MAX_LINES + 1);
  const beyond = lines.length > MAX_LINES ? lines.pop() : undefined;
  if (text.length > MAX_LINE_LENGTH) {
    for (const line of lines.filter((each) => each.text.length > MAX_LINE_LENGTH))
      report(reader, 'long-line', line, '');
  }
  const blocks = parseBody(lines, true, reader);
  if (beyond) blocks.push(unparsedRest(source, beyond, reader));
  const { preamble, sections } = splitSections(blocks, source.rows.length, reader.faults);
  const linkNames = resolveLinks(reader, sections);
  resolveSubstitutions(reader);
  const { faults, traps } = reader.faults.lists();
  return { source, preamble, sections, faults, traps, hasTables: reader.hasTables, linkNames };
}
