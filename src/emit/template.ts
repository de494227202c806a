import type Compiler from 'handlebars';
import Handlebars from 'handlebars/runtime';
import type { Content } from '../changelog/model';
import { nameInList } from '../changelog/people';
import { memoize } from '../text/collections';
import { blankControls } from '../text/strings';
import { toHtml } from './notes/html';
import { escapeMarkdown, toMarkdown } from './notes/markdown';
import { rstHeading, rstParagraph, toRst } from './notes/rst';
import { plainLines } from './plain';
import { applyUserTemplate } from './user-template';

const helpers = {
  markdown: (body: Content[]): string => toMarkdown(body),
  html: (body: Content[]): unknown => new Handlebars.SafeString(toHtml(body)),
  text: (body: Content[]): string => plainLines(body, { bullet: '*', width: 80 }).join('\n'),
  rst: (body: Content[]): string => toRst(body),
  rstParagraph: (value: unknown): string => rstParagraph(String(value)),
  rstHeading: (value: unknown, mark: unknown): string =>
    rstHeading(String(value), typeof mark === 'string' ? mark : '-'),
  escapeMarkdown: (value: unknown): string => escapeMarkdown(String(value)),
  join: (list: unknown[], separator: unknown): string => list.join(typeof separator === 'string' ? separator : ', '),
  people: (names: string[]): string => names.map(nameInList).join(', '),
  // Handlebars adds its options as a last argument.
  concat: (...values: unknown[]): string => values.slice(0, -1).join(''),
  underline: (value: unknown, mark: unknown): string =>
    (typeof mark === 'string' ? mark : '-').repeat(String(value).length),
};

/** A built-in template, or the text of a user's. */
type Template = TemplateSpecification | string;

const prepareBuiltIn = memoize((template: TemplateSpecification) => Handlebars.template(template));

function withoutControls(output: string): string {
  return output.split('\r\n').map(blankControls).join('\r\n');
}

/** `escapeHtml` applies to a user's template. A built-in one was compiled with its own setting. */
export function applyTemplate(template: Template, context: object, escapeHtml = false): string {
  if (typeof template !== 'string') return prepareBuiltIn(template)(context, { helpers });
  return withoutControls(applyUserTemplate(template, context, helpers, escapeHtml));
}

/**
 * Yields the output of a built-in template in pieces. The template first runs with a NUL character in place of each
 * loop over one of `longLists`, so the text around those loops must not contain NUL. Then each of these loops runs,
 * and yields one item at a time.
 */
export function* applyTemplateInPieces(
  template: TemplateSpecification,
  context: object,
  longLists: unknown[][],
): Iterable<string> {
  const loops: { list: unknown[]; options: Compiler.HelperOptions }[] = [];
  const each = function (this: unknown, list: unknown[], options: Compiler.HelperOptions): unknown {
    if (!longLists.includes(list) || list.length === 0) return Handlebars.helpers.each?.call(this, list, options);
    loops.push({ list, options });
    return '\0';
  };
  const textAroundLoops = prepareBuiltIn(template)(context, { helpers: { ...helpers, each } }).split('\0');
  for (const [loopIndex, { list, options }] of loops.entries()) {
    yield textAroundLoops[loopIndex] ?? '';
    for (const [index, item] of list.entries())
      yield options.fn(item, { data: { index, first: index === 0, last: index === list.length - 1 } });
  }
  yield textAroundLoops[loops.length] ?? '';
}
