import { readText } from './inline';
import { fieldWidth } from './markers';
import { joinLines, lineOf, nodeOf, report, runEnd, type Reader } from './reader';
import type { Line } from './source';
import type { Block, Directive, Inline, Node } from './tree';

interface Kind {
  argument: 'none' | 'optional' | 'required';
  /** `hidden` is not shown to a reader, and may be absent. Other content is required. */
  content: 'blocks' | 'text' | 'hidden' | 'optional';
  labelled?: boolean;
  makes?: Block['type'];
}

function named(names: string, kind: Kind): [string, Kind][] {
  return names.split(' ').map((name) => [name, kind]);
}

/** The directives that docutils knows. */
const KINDS = new Map<string, Kind>([
  ...named('attention caution danger error hint important note tip warning', {
    argument: 'none',
    content: 'blocks',
    labelled: true,
  }),
  ...named('admonition topic', { argument: 'required', content: 'blocks' }),
  ...named('sidebar container', { argument: 'optional', content: 'blocks' }),
  ...named('compound', { argument: 'none', content: 'blocks' }),
  ...named('rubric image figure', { argument: 'required', content: 'optional' }),
  ...named('epigraph highlights pull-quote', { argument: 'none', content: 'blocks', makes: 'blockQuote' }),
  ...named('code code-block sourcecode', { argument: 'optional', content: 'text', makes: 'literalBlock' }),
  ...named('parsed-literal', { argument: 'none', content: 'text', makes: 'literalBlock' }),
  ...named('line-block', { argument: 'none', content: 'text', makes: 'lineBlock' }),
  ...named('table', { argument: 'optional', content: 'blocks' }),
  ...named('list-table', { argument: 'optional', content: 'blocks', makes: 'table' }),
  ...named('csv-table', { argument: 'optional', content: 'text', makes: 'table' }),
  ...named('math', { argument: 'none', content: 'text' }),
  ...named('raw', { argument: 'required', content: 'text' }),
  ...named('class', { argument: 'required', content: 'optional' }),
  ...named('role title', { argument: 'required', content: 'hidden' }),
  ...named('contents sectnum section-numbering target-notes meta default-role header footer', {
    argument: 'optional',
    content: 'hidden',
  }),
]);

/** Directives whose argument is a language, a format or a class name, and so no text for a reader. */
const SILENT_ARGUMENT = ['code', 'code-block', 'sourcecode', 'raw', 'class', 'container'];

/** The options of all those directives. They say how something is shown, so a reader does not see them. */
const OPTION =
  /^:(?:class|name|alt|align|height|width|widths|scale|target|figwidth|figclass|subtitle|number-lines|header|header-rows|stub-columns|delim|quote|escape|keepspace|encoding|file|url):/;

interface Parts {
  argument: Line[];
  options: Line[];
  content: Line[];
}

/** Splits what follows `name::`. */
function split(body: Line[], kind: Kind): Parts {
  const first = lineOf(body, 0).text === '' ? 1 : 0;
  const headEnd = runEnd(body, first);
  const optionsStart = runEnd(body, first, (line) => fieldWidth(line.text) === 0);
  const [head, rest] = [body.slice(first, optionsStart), body.slice(headEnd)];
  const options = body.slice(optionsStart, headEnd);
  return kind.argument === 'none'
    ? { argument: [], options, content: head.concat(rest) }
    : { argument: head, options, content: rest };
}

function verbatim(lines: Line[]): Block[] {
  const start = lines.findIndex((line) => line.text !== '');
  if (start < 0) return [];
  return [{ type: 'unparsed', ...nodeOf(lines, start, lines.length), value: joinLines(lines.slice(start)) }];
}

function problemOf(name: string, kind: Kind, { argument, options, content }: Parts): string | undefined {
  if (kind.content !== 'hidden' && options.some(({ text, indent }) => indent === 0 && !OPTION.test(text))) {
    return `The directive "${name}" has text where its options belong.`;
  }
  if (kind.argument === 'required' && argument.length === 0) return `The directive "${name}" needs an argument.`;
  const needsContent = kind.content === 'blocks' || kind.content === 'text';
  if (needsContent && content.every((line) => line.text === '')) {
    return `The directive "${name}" needs indented content below a blank line.`;
  }
  return undefined;
}

/** The lists of character names that come with docutils, which it always finds. */
const STANDARD_FILE = /^<(?:iso(?:ams[abcnor]|box|cyr[12]|dia|grk[1-4]|lat[12]|num|pub|tech)|s5defs)\.txt>$/;

function noteInclusion(name: string, body: Line[], first: Line, reader: Reader): void {
  const opens =
    name === 'include'
      ? !STANDARD_FILE.test(joinLines(body).trim())
      : (name === 'raw' || name === 'csv-table') && body.some(({ text }) => /^:(?:file|url):/i.test(text));
  if (opens) report(reader, 'file-inclusion', first, name);
}

/** Reads a directive. `body` is what follows its `name::`. No directive ever opens a file. */
export function readDirective(given: string, body: Line[], node: Node, first: Line, reader: Reader): Directive {
  const name = given.toLowerCase();
  const kind = KINDS.get(name);
  const directive: Directive = { type: 'directive', ...node, label: '', makes: undefined, children: [] };
  noteInclusion(name, body, first, reader);
  if (!kind) {
    report(reader, 'unknown-directive', first, name);
    return name === 'include' ? directive : { ...directive, label: `${given}:`, children: verbatim(body) };
  }
  const parts = split(body, kind);
  const { argument, options, content } = parts;
  const problem = problemOf(name, kind, parts);
  if (problem) {
    report(reader, 'malformed-markup', first, problem);
    return { ...directive, children: verbatim(body) };
  }
  if (name === 'role') reader.customRoles.add((/^[^\s(]*/.exec(joinLines(argument))?.[0] ?? '').toLowerCase());
  if (name === 'sectnum' || name === 'section-numbering') report(reader, 'section-numbering', first, name);
  // A reader of the changelog does not see a page's header or footer, but docutils looks for faults in them.
  if (name === 'header' || name === 'footer') reader.readNested(body);
  if (kind.content === 'hidden') return directive;

  let heading: Block[] = [];
  if (name === 'image' || name === 'figure') heading = verbatim(argument.concat(options));
  else if (argument.length > 0 && !SILENT_ARGUMENT.includes(name)) {
    heading = [{ type: 'paragraph', ...nodeOf(argument, 0, argument.length), ...readText(argument, reader) }];
  }
  return {
    ...directive,
    label: kind.labelled ? `${name.charAt(0).toUpperCase()}${name.slice(1)}:` : '',
    makes: kind.makes,
    children: heading.concat(
      name === 'csv-table' ? verbatim(options) : [],
      kind.content === 'text' ? verbatim(content) : reader.readNested(content),
    ),
  };
}

function character(code: string): string {
  const hex = /^(?:0x|x|\\x|u\+?|\\u|&#x)([0-9a-f]+);?$/i.exec(code)?.[1];
  const point = hex ? parseInt(hex, 16) : /^\d+$/.test(code) ? Number(code) : Infinity;
  return point <= 0x10ffff ? String.fromCodePoint(point) : code;
}

/** The text that the directive of a substitution definition stands for; nothing if it cannot stand there. */
export function readReplacement(directive: string, name: string, body: Line[], reader: Reader): Inline[] | undefined {
  noteInclusion(directive.toLowerCase(), body, lineOf(body, 0), reader);
  switch (directive.toLowerCase()) {
    case 'replace': {
      const [only, ...more] = reader.readNested(body);
      return only?.type === 'paragraph' && more.length === 0 ? only.inlines : undefined;
    }
    case 'unicode': {
      const codes =
        joinLines(body)
          .trim()
          .split(/ \.\. |\n/)[0] ?? '';
      return [{ type: 'text', value: codes.split(' ').map(character).join('') }];
    }
    // A date would make the output depend on the day it was made, so like the others it is shown by its name.
    case 'date':
    case 'image':
    case 'raw':
      return [{ type: 'text', value: name }];
    default:
      return undefined;
  }
}
