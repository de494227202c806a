import { parseText } from './inline';
import { getLine, joinLines, nodePosition, runEnd } from './lines';
import { fieldWidth } from './markers';
import { report, type Reader } from './reader';
import type { Line } from './source';
import type { Block, Directive, Inline, Node } from './tree';

interface DirectiveSpec {
  argument: 'none' | 'optional' | 'required';
  /** `blocks` and `text` are required. `hidden` content is optional, and is not shown to a reader. */
  content: 'blocks' | 'text' | 'hidden' | 'optional';
  /** Its name is shown before its content, as in "Note:". */
  labelled?: boolean;
  /** The kind of block that docutils turns it into. */
  makes?: Block['type'];
}

function named(names: string, kind: DirectiveSpec): [string, DirectiveSpec][] {
  return names.split(' ').map((name) => [name, kind]);
}

/** The directives that docutils knows. */
const DIRECTIVES = new Map<string, DirectiveSpec>([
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

/** Directives whose argument is a language, a format or a class name, which is not shown to a reader. */
const HIDDEN_ARGUMENT = ['code', 'code-block', 'sourcecode', 'raw', 'class', 'container'];

/** The options of the known directives. They control the layout, and are not shown to a reader. */
const OPTION =
  /^:(?:class|name|alt|align|height|width|widths|scale|target|figwidth|figclass|subtitle|number-lines|header|header-rows|stub-columns|delim|quote|escape|keepspace|encoding|file|url):/;

interface DirectiveParts {
  argument: Line[];
  options: Line[];
  content: Line[];
}

/** Splits what follows `name::`. */
function splitDirective(body: Line[], kind: DirectiveSpec): DirectiveParts {
  const first = getLine(body, 0).text === '' ? 1 : 0;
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
  return [{ type: 'unparsed', ...nodePosition(lines, start, lines.length), value: joinLines(lines.slice(start)) }];
}

/** The error message for a directive with a missing or misplaced part, or `undefined` if it is valid. */
function directiveProblem(
  name: string,
  kind: DirectiveSpec,
  { argument, options, content }: DirectiveParts,
): string | undefined {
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

/** The include files that come with docutils, and so are always found. */
const STANDARD_FILE = /^<(?:iso(?:ams[abcnor]|box|cyr[12]|dia|grk[1-4]|lat[12]|num|pub|tech)|s5defs)\.txt>$/;

/** Reports a directive that would make docutils open a file or a URL. */
function reportFileInclusion(name: string, body: Line[], first: Line, reader: Reader): void {
  const opens =
    name === 'include'
      ? !STANDARD_FILE.test(joinLines(body).trim())
      : (name === 'raw' || name === 'csv-table') && body.some(({ text }) => /^:(?:file|url):/i.test(text));
  if (opens) report(reader, 'file-inclusion', first, name);
}

/** Parses a directive. `body` is what follows its `name::`. No directive ever opens a file. */
export function parseDirective(given: string, body: Line[], node: Node, first: Line, reader: Reader): Directive {
  const name = given.toLowerCase();
  const kind = DIRECTIVES.get(name);
  const directive: Directive = { type: 'directive', ...node, name, label: '', makes: undefined, children: [] };
  reportFileInclusion(name, body, first, reader);
  if (!kind) {
    report(reader, 'unknown-directive', first, name);
    return name === 'include' ? directive : { ...directive, label: `${given}:`, children: verbatim(body) };
  }
  const parts = splitDirective(body, kind);
  const { argument, options, content } = parts;
  const problem = directiveProblem(name, kind, parts);
  if (problem) {
    report(reader, 'malformed-markup', first, problem);
    return { ...directive, children: verbatim(body) };
  }
  if (name === 'role') reader.customRoles.add((/^[^\s(]*/.exec(joinLines(argument))?.[0] ?? '').toLowerCase());
  if (name === 'sectnum' || name === 'section-numbering') report(reader, 'section-numbering', first, name);
  // A header or footer is not part of the changelog's text, but docutils still reports problems in it.
  if (name === 'header' || name === 'footer') reader.parseNested(body);
  if (kind.content === 'hidden') return directive;

  let heading: Block[] = [];
  if (name === 'image' || name === 'figure') heading = verbatim(argument.concat(options));
  else if (argument.length > 0 && !HIDDEN_ARGUMENT.includes(name)) {
    heading = [{ type: 'paragraph', ...nodePosition(argument, 0, argument.length), ...parseText(argument, reader) }];
  }
  return {
    ...directive,
    label: kind.labelled ? `${name.charAt(0).toUpperCase()}${name.slice(1)}:` : '',
    makes: kind.makes,
    children: heading.concat(
      name === 'csv-table' ? verbatim(options) : [],
      kind.content === 'text' ? verbatim(content) : reader.parseNested(content),
    ),
  };
}

/** Decodes one argument of the `unicode` directive, such as `U+2122` or `169`. Other text is returned unchanged. */
function decodeCharacter(code: string): string {
  const hex = /^(?:0x|x|\\x|u\+?|\\u|&#x)([0-9a-f]+);?$/i.exec(code)?.[1];
  if (!hex && !/^\d+$/.test(code)) return code;
  const point = hex ? parseInt(hex, 16) : Number(code);
  return point <= 0x10ffff ? String.fromCodePoint(point) : code;
}

/** The replacement text of a substitution definition, or `undefined` if its directive is not valid there. */
export function parseReplacement(directive: string, name: string, body: Line[], reader: Reader): Inline[] | undefined {
  reportFileInclusion(directive.toLowerCase(), body, getLine(body, 0), reader);
  switch (directive.toLowerCase()) {
    case 'replace': {
      const [only, ...more] = reader.parseNested(body);
      return only?.type === 'paragraph' && more.length === 0 ? only.inlines : undefined;
    }
    case 'unicode': {
      const codes =
        joinLines(body)
          .trim()
          .split(/ \.\. |\n/)[0] ?? '';
      return [{ type: 'text', value: codes.split(' ').map(decodeCharacter).join('') }];
    }
    // These are shown as the substitution's name. A real date would make the output differ from day to day.
    case 'date':
    case 'image':
    case 'raw':
      return [{ type: 'text', value: name }];
    default:
      return undefined;
  }
}
