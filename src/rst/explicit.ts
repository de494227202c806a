/** Blocks that start with `..`: comments, link targets, substitution definitions, footnotes and directives. */
import { toUrl } from './backquoted';
import { maskEscapes, nameEnd, normalizeName, unmask } from './characters';
import { parseDirective, parseReplacement } from './directives';
import { afterMarker, getLine, joinLines, nodePosition, runEnd } from './lines';
import { report, type ParsedBlock, type Reader } from './reader';
import type { Line } from './source';
import type { Block } from './tree';

/** Parses `name::` at `start`. `end` is the index after the colons and the spaces that follow them. */
function directiveAt(text: string, start: number): { name: string; end: number } | undefined {
  const end = nameEnd(text, start);
  const colons = end > start ? /^ ?::(?: +|$)/.exec(text.slice(end)) : null;
  return colons ? { name: text.slice(start, end), end: end + colons[0].length } : undefined;
}

function addTarget(name: string, address: string, line: Line, reader: Reader): void {
  const masked = address.trim();
  const phrase = /^`([^]+)`_$/.exec(masked)?.[1];
  const simple = masked.endsWith('_') && nameEnd(masked, 0) === masked.length - 1 ? masked.slice(0, -1) : undefined;
  const alias = phrase ?? simple;
  reader.targets.push({
    name: normalizeName(unmask(name)),
    url: alias === undefined && masked !== '' ? toUrl(masked) : undefined,
    alias: alias === undefined ? undefined : normalizeName(unmask(alias)),
    where: { lines: [line], start: 0, end: line.text.length },
  });
}

/** Parses the link target `_name: address`. Returns false if the text does not have that form. */
function parseTarget(body: Line[], first: Line, reader: Reader): boolean {
  const text = maskEscapes(joinLines(body));
  const found = /^_(?:_|`([^`]+)`|([^_`\s][^]*?))(?<![\s\0:]) ?:(?=\s|$)/.exec(text);
  if (found) addTarget(found[1] ?? found[2] ?? '', text.slice(found[0].length), first, reader);
  return found !== null;
}

/** Parses `|name| directive:: text`. Returns an error message, or an empty string if the definition is valid. */
function parseSubstitutionDefinition(lines: Line[], start: number, end: number, width: number, reader: Reader): string {
  const { text } = getLine(lines, start);
  const found = /^\|([^|]*[^| ])\| +/.exec(text.slice(width));
  const directive = found && directiveAt(text, width + found[0].length);
  const name = found?.[1] ?? '';
  const replacement =
    directive && parseReplacement(directive.name, name, afterMarker(lines, start, end, directive.end), reader);
  if (!replacement) return 'A substitution definition has the form ".. |name| replace:: text".';
  const known = reader.replacements.has(name);
  reader.replacements.set(name, replacement);
  return known ? 'This substitution is defined twice.' : '';
}

/** Parses `__ address`. */
export function parseAnonymousTarget(lines: Line[], start: number, width: number, reader: Reader): ParsedBlock {
  const end = runEnd(lines, start + 1, (line) => line.indent > 0);
  addTarget('', maskEscapes(joinLines(afterMarker(lines, start, end, width))), getLine(lines, start), reader);
  return { block: { type: 'definition', ...nodePosition(lines, start, end) }, end };
}

/** Parses a block that starts with `..`. It is a comment unless it has the form of one of the other kinds. */
export function parseExplicit(lines: Line[], start: number, limit: number, width: number, reader: Reader): ParsedBlock {
  const first = getLine(lines, start);
  const rest = first.text.slice(width);
  // A lone ".." above a blank line is an empty comment, and what is indented below it is not part of it.
  const end = rest === '' && getLine(lines, start + 1).text === '' ? start + 1 : limit;
  const node = nodePosition(lines, start, end);
  const done = (block: Block): ParsedBlock => ({ block, end });

  if (/^_\S/.test(rest)) {
    const targetEnd = runEnd(lines, start + 1, (line) => line.indent > 0);
    if (parseTarget(afterMarker(lines, start, targetEnd, width), first, reader)) {
      return { block: { type: 'definition', ...nodePosition(lines, start, targetEnd) }, end: targetEnd };
    }
    report(reader, 'malformed-markup', first, 'A link target has the form ".. _name: address".');
  } else if (/^\|\S/.test(rest)) {
    const problem = parseSubstitutionDefinition(lines, start, end, width, reader);
    if (problem) report(reader, 'malformed-markup', first, problem);
    return done({ type: 'definition', ...node });
  }

  const [footnote, label = ''] = /^\[([^\s\]]+)\](?: +|$)/.exec(rest) ?? [];
  const name = label.replace(/^#(?=.)/, '');
  if (footnote && ('#*'.includes(name) || nameEnd(name, 0) === name.length)) {
    addTarget(name, '', first, reader);
    const children = reader.parseNested(afterMarker(lines, start, end, width + footnote.length));
    return done({ type: 'directive', ...node, label: `[${label}]`, makes: undefined, children });
  }
  const directive = directiveAt(first.text, width);
  if (directive) {
    return done(parseDirective(directive.name, afterMarker(lines, start, end, directive.end), node, first, reader));
  }
  return done({ type: 'comment', ...node, value: joinLines(afterMarker(lines, start, end, width)).trim() });
}
