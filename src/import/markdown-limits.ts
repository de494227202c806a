import { InputError } from '../text/errors';
import { MAX_NESTING } from '../text/limits';
import { splitLines } from '../text/strings';

/** The Markdown library takes quadratic time in the marks of one paragraph, so their number is limited. */
export const MOST_MARKS = 2000;

/** Refuses Markdown that would take very long to read, or that nests deeper than RST may. */
export function requireTameMarkdown(source: string): void {
  let marks = 0;
  splitLines(source).forEach((row, index) => {
    const lead = /^(?:[ \t>]|[-+*](?=\s)|\d{1,9}[.)](?=\s))*/.exec(row.slice(0, 1000))?.[0] ?? '';
    const isRule = /^[-* \t]*$/.test(row) && row.length <= 200;
    if (
      !isRule &&
      (lead.replaceAll('\t', '    ').length > 4 * MAX_NESTING || lead.replace(/[\s\d]/g, '').length > MAX_NESTING / 2)
    ) {
      throw new InputError('this line is nested too deeply to be read. Indent it less.', { line: index + 1 });
    }
    if (row.trim() === '' || /^ {0,8}[-+*] +\S|^ {0,3}#{1,6} |^\[[^\]]+\]: /.test(row)) marks = 0;
    marks += row.length - row.replace(/[*_`[\]<]/g, '').length;
    if (marks > MOST_MARKS) {
      throw new InputError(
        `this paragraph has more than ${MOST_MARKS} marks such as "*" and "[", which is past the limit. Split it.`,
        { line: index + 1 },
      );
    }
  });
}
