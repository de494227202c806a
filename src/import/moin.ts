/** Reads the ChangeList pages of the ROS wiki, which are in MoinMoin markup. */
import { contentFromText } from '../changelog/from-text';
import type { Span } from '../changelog/model';
import { replaceInText, text } from '../changelog/spans';
import type { Warning } from '../text/errors';
import { quote, splitLines } from '../text/strings';
import { CODE_BLOCK_WARNING, type Imported, type Piece } from './model';

export const MOIN_HEADING = /^ *(={1,6}) (.+) \1$/;

/** Matches a link, a ticket, a line break, code in braces or backquotes, bold, italic, and the "!" of `!WikiWord`. */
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
function ticketLink(whole: string, argument: string): Span {
  const [, project, number] = /^([\w.-]+)[\s,]+#?(\d+)$/.exec(argument.trim()) ?? [];
  return number
    ? { type: 'link', text: `#${number}`, url: `https://code.ros.org/trac/${project}/ticket/${number}` }
    : text(whole);
}

function parseInlineMarkup(paragraph: string): Span[] {
  return replaceInText(paragraph, MARKUP, ([whole, link, argument, braced, code, bold, italic]): Span[] => {
    if (link !== undefined) return [wikiLink(link)];
    if (argument !== undefined) return [ticketLink(whole, argument)];
    if ((braced ?? code) !== undefined) return [{ type: 'literal', text: braced ?? code ?? '' }];
    const styled = bold ?? italic;
    if (styled === undefined) return [text(whole === '!' ? '' : '\n')];
    return parseInlineMarkup(styled).map((span) =>
      span.type === 'text' ? { type: bold ? 'strong' : 'emphasis', text: span.text } : span,
    );
  });
}

const CODE_BLOCK_START = /^\s*\{\{\{(?:#!.*)?$/;
/** Comments, processing instructions and the table of contents. */
const LINE_WITHOUT_CONTENT = /^##|^#(?:format|acl|pragma|language)\b|^\s*<<(?:TableOfContents|TOC)\b[^<>]*>>$/;
const UNKNOWN_MACRO = /<<(?!BR>>|Ticket\([\w.-]+[\s,]+#?\d+\)>>)\w+(?:\([^()<>]*\))?>>/;

/** Drops a horizontal rule, and starts each list item with "* ". */
function toPlainRow(row: string): string {
  if (/^-{4,}$/.test(row)) return '';
  return row.replace(/^(\s+)\*(?=[^\s*])/, '$1* ').replace(/^(\s+)1\. /, '$1* ');
}

class MoinReader {
  private readonly pieces: Piece[] = [];
  private readonly warnings: Warning[] = [];
  /** The lines of text since the last piece. */
  private textRows: string[] = [];
  /** The lines of the open code block, or `undefined` outside one. */
  private codeRows: string[] | undefined;

  addRow(row: string, line: number): void {
    if (this.codeRows) {
      if (row.trim() === '}}}') this.endCodeBlock();
      else this.codeRows.push(row);
      return;
    }
    const [, marks, title] = MOIN_HEADING.exec(row) ?? [];
    if (CODE_BLOCK_START.test(row)) {
      this.warnings.push({ line, message: CODE_BLOCK_WARNING });
      this.codeRows = [];
    } else if (marks && title) {
      this.addPiece({ type: 'heading', line, depth: marks.length, spans: parseInlineMarkup(title) });
    } else if (LINE_WITHOUT_CONTENT.test(row)) {
      this.addPiece({ type: 'comment', text: row });
    } else {
      this.addTextRow(row, line);
    }
  }

  finish(): Imported {
    this.endText();
    this.endCodeBlock();
    return { pieces: this.pieces, warnings: this.warnings };
  }

  private addTextRow(row: string, line: number): void {
    const macro = UNKNOWN_MACRO.exec(row)?.[0];
    if (macro)
      this.warnings.push({ line, message: `the macro ${quote(macro)} is kept as plain text. Reword it if you like.` });
    // On the wiki, a line that is not indented ends the list above it.
    if (/^\S/.test(row) && /^\s/.test(this.textRows.at(-1) ?? '')) this.textRows.push('');
    this.textRows.push(toPlainRow(row));
  }

  private addPiece(piece: Piece): void {
    this.endText();
    this.pieces.push(piece);
  }

  private endText(): void {
    if (this.textRows.length === 0) return;
    this.pieces.push({ type: 'content', body: contentFromText(this.textRows, parseInlineMarkup) });
    this.textRows = [];
  }

  private endCodeBlock(): void {
    if (!this.codeRows) return;
    this.addPiece({ type: 'content', body: [{ type: 'verbatim', text: this.codeRows.join('\n') }] });
    this.codeRows = undefined;
  }
}

export function parseMoin(source: string): Imported {
  const reader = new MoinReader();
  splitLines(source).forEach((row, index) => reader.addRow(row.trimEnd(), index + 1));
  return reader.finish();
}
