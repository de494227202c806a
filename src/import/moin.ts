/** Reads the ChangeList pages of the ROS wiki, which are in MoinMoin markup. */
import { contentFromText } from '../changelog/from-text';
import type { Span } from '../changelog/model';
import { replaceInText, text } from '../changelog/spans';
import type { Warning } from '../text/errors';
import { quote, splitLines } from '../text/strings';
import { CODE_BLOCK_WARNING, type Imported, type Piece } from './model';

export const MOIN_HEADING = /^ *(={1,6}) (.+) \1$/;

const MARKUP =
  /\[\[([^[\]]+)\]\]|<<Ticket\(([^()<>]*)\)>>|<<BR>>|\{\{\{([^{}]*)\}\}\}|`([^`\n]+)`|'''([^'\n]+)'''|''([^'\n]+)''|(?<!\w)!(?=[A-Z][a-z0-9]+[A-Z])/g;

function wikiLink(inner: string): Span {
  const [target = '', label = ''] = inner.split('|').map((part) => part.trim());
  if (/^[/#.]/.test(target)) return text(label ? `${label} (${target})` : target);
  return {
    type: 'link',
    text: label || target,
    url: /^[a-z]+:/.test(target) ? target : `https://wiki.ros.org/${target}`,
  };
}

/** The wiki showed `<<Ticket(ros 12)>>` as "#12", linked to that project's Trac. */
function ticket(whole: string, argument: string): Span {
  const [, project, number] = /^([\w.-]+)[\s,]+#?(\d+)$/.exec(argument.trim()) ?? [];
  return number
    ? { type: 'link', text: `#${number}`, url: `https://code.ros.org/trac/${project}/ticket/${number}` }
    : text(whole);
}

function spansOf(paragraph: string): Span[] {
  return replaceInText(paragraph, MARKUP, ([whole, link, argument, braced, code, bold, italic]): Span[] => {
    if (link !== undefined) return [wikiLink(link)];
    if (argument !== undefined) return [ticket(whole, argument)];
    if ((braced ?? code) !== undefined) return [{ type: 'literal', text: braced ?? code ?? '' }];
    const styled = bold ?? italic;
    if (styled === undefined) return [text(whole === '!' ? '' : '\n')];
    return spansOf(styled).map((span) =>
      span.type === 'text' ? { type: bold ? 'strong' : 'emphasis', text: span.text } : span,
    );
  });
}

export function readMoin(source: string): Imported {
  const pieces: Piece[] = [];
  const warnings: Warning[] = [];
  let rows: string[] = [];
  let code: string[] | undefined;
  const flush = (): void => {
    if (rows.length > 0) pieces.push({ type: 'content', body: contentFromText(rows, spansOf) });
    rows = [];
  };
  const add = (piece: Piece): void => {
    flush();
    pieces.push(piece);
  };

  splitLines(source).forEach((raw, index) => {
    const [row, line] = [raw.trimEnd(), index + 1];
    const [, marks, title] = MOIN_HEADING.exec(row) ?? [];
    if (code && row.trim() !== '}}}') code.push(row);
    else if (code) {
      add({ type: 'content', body: [{ type: 'verbatim', text: code.join('\n') }] });
      code = undefined;
    } else if (/^\s*\{\{\{(?:#!.*)?$/.test(row)) {
      warnings.push({
        line,
        message: CODE_BLOCK_WARNING,
      });
      code = [];
    } else if (marks && title) add({ type: 'heading', line, depth: marks.length, spans: spansOf(title) });
    else if (/^##|^#(?:format|acl|pragma|language)\b|^\s*<<(?:TableOfContents|TOC)\b[^<>]*>>$/.test(row))
      add({ type: 'comment', text: row });
    else {
      const macro = /<<(?!BR>>|Ticket\([\w.-]+[\s,]+#?\d+\)>>)\w+(?:\([^()<>]*\))?>>/.exec(row)?.[0];
      if (macro)
        warnings.push({ line, message: `the macro ${quote(macro)} is kept as plain text. Reword it if you like.` });
      // On the wiki, a line that is not indented ends the list above it.
      if (/^\S/.test(row) && /^\s/.test(rows.at(-1) ?? '')) rows.push('');
      rows.push(/^-{4,}$/.test(row) ? '' : row.replace(/^(\s+)\*(?=[^\s*])/, '$1* ').replace(/^(\s+)1\. /, '$1* '));
    }
  });
  flush();
  if (code) pieces.push({ type: 'content', body: [{ type: 'verbatim', text: code.join('\n') }] });
  return { pieces, warnings };
}
