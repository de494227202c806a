/** Reads Keep a Changelog, and what release-please and git-cliff write. */
import type * as CommonMark from 'commonmark';
import type { Content, Span } from '../changelog/model';
import { bareText, joinedParagraph, joinSpans, text } from '../changelog/spans';
import { InputError, type Warning } from '../text/errors';
import { MAX_NESTING } from '../text/limits';
import { quote, splitLines } from '../text/strings';
import { isOnlyVersionAndDate } from './headings';
import { CODE_BLOCK_WARNING, type HeadingPiece, type Imported, type Piece } from './model';

type MarkdownNode = CommonMark.Node;

/** The link definitions that the parser collected. Its types leave them out. */
type Definitions = Record<string, { destination: string; title: string | null }>;

const COMMENT = /^<!--((?:(?!-->)[^])*)-->$/;

/** The line below the header of a table. CommonMark has no tables, and reads one as a paragraph. */
const TABLE_RULE = /^(?=.*\|)(?=.*-)[-|: ]+$/m;
const TABLE_WARNING = 'this table is kept as plain text, because REP 132 forbids tables. Rewrite it as bullets.';

function childNodes(node: MarkdownNode): MarkdownNode[] {
  const children: MarkdownNode[] = [];
  for (let child = node.firstChild; child; child = child.next) children.push(child);
  return children;
}

class MarkdownReader {
  readonly warnings: Warning[] = [];
  readonly usedUrls = new Set<string>();
  /** Comments from inside the block being read. */
  readonly comments: string[] = [];
  /** The line being read. commonmark gives positions for blocks only, so line breaks inside them are counted here. */
  private line = 1;
  private depth = 0;

  convertInlines(parent: MarkdownNode): Span[] {
    this.line = parent.sourcepos?.[0][0] ?? this.line;
    return joinSpans(this.convertChildren(parent, (node) => this.convertInline(node)));
  }

  convertBlock(node: MarkdownNode): Content[] {
    this.line = node.sourcepos[0][0];
    const blocksIn = (parent: MarkdownNode): Content[] =>
      this.convertChildren(parent, (child) => this.convertBlock(child));
    switch (node.type) {
      case 'paragraph':
      case 'heading': {
        const spans = this.convertInlines(node);
        if (TABLE_RULE.test(bareText(spans)))
          this.warnings.push({ line: node.sourcepos[0][0], message: TABLE_WARNING });
        return [joinedParagraph(spans)];
      }
      case 'list': {
        const ordered = node.listType === 'ordered';
        const items = childNodes(node).map((item, index) => ({
          marker: ordered ? `${node.listStart + index}.` : '*',
          body: blocksIn(item),
        }));
        return [{ type: 'list', ordered, items }];
      }
      case 'code_block':
        this.warnings.push({ line: this.line, message: CODE_BLOCK_WARNING });
        return [{ type: 'verbatim', text: node.literal ?? '' }];
      case 'html_block':
        return [joinedParagraph(this.convertHtml(node.literal ?? ''))];
      default:
        return blocksIn(node);
    }
  }

  private convertChildren<T>(parent: MarkdownNode, read: (child: MarkdownNode) => T[]): T[] {
    if (++this.depth > MAX_NESTING / 2) {
      throw new InputError(
        `this is nested more than ${MAX_NESTING / 2} levels deep, which is too deep to read. Use fewer levels.`,
        {
          line: this.line,
        },
      );
    }
    const results = childNodes(parent).flatMap(read);
    this.depth--;
    return results;
  }

  /** RST cannot nest markup, so a link keeps only its text. A link inside it, as in a badge, is put after it. */
  private convertLink(node: MarkdownNode): Span[] {
    const [url, inner] = [node.destination ?? '', this.convertInlines(node)];
    this.usedUrls.add(url);
    const nested = inner.flatMap((span) => (span.type === 'link' ? [text(` <${span.url}>`)] : []));
    return [{ type: 'link', text: bareText(inner) || url, url }, ...nested, text(node.title ? ` (${node.title})` : '')];
  }

  private convertHtml(html: string): Span[] {
    const comment = COMMENT.exec(html.trim())?.[1];
    if (comment !== undefined) {
      this.comments.push(comment);
      return [];
    }
    if (/^<br\s*\/?>$/i.test(html)) return [text('\n')];
    const isAnchor = /^<a name="[^"]*">(?:<\/a>)?$|^<\/a>$/.test(html.trim());
    if (isAnchor) return [];
    const message = `the HTML ${quote(html)} is kept as plain text. Reword it if you like.`;
    this.warnings.push({ line: this.line, message });
    return [text(html)];
  }

  private convertInline(node: MarkdownNode): Span[] {
    switch (node.type) {
      case 'emph':
      case 'strong': {
        const type = node.type === 'emph' ? 'emphasis' : 'strong';
        return this.convertInlines(node).map((span) => (span.type === 'text' ? { type, text: span.text } : span));
      }
      case 'code':
        return [{ type: 'literal', text: node.literal ?? '' }];
      case 'softbreak':
      case 'linebreak':
        this.line++;
        return [text('\n')];
      case 'link':
      case 'image':
        return this.convertLink(node);
      case 'html_inline':
        return this.convertHtml(node.literal ?? '');
      default:
        return [text(node.literal ?? '')];
    }
  }
}

/** A paragraph for each link definition that nothing uses. */
function keepUnusedLinks(source: string, definitions: Definitions, reader: MarkdownReader): Content[] {
  const written = new Map<string, { label: string; line: number }>();
  splitLines(source).forEach((row, index) => {
    const label = /^\s*\[([^\]]+)\]:/.exec(row)?.[1];
    if (label) written.set(label.toUpperCase(), { label, line: index + 1 });
  });
  return Object.entries(definitions)
    .filter(([, { destination }]) => !reader.usedUrls.has(destination))
    .map(([key, { destination: url, title }]) => {
      const { label = key, line } = written.get(key) ?? {};
      reader.warnings.push({
        line,
        message: `nothing uses the link ${quote(label)}, so it is kept above the releases.`,
      });
      return joinedParagraph([{ type: 'link', text: label, url }, text(title ? ` (${title})` : '')]);
    });
}

const MAX_IN_A_ROW = 100;

/** Refuses the two kinds of line on which the Markdown library takes quadratic time. */
function requireLinesWithinLimits(source: string): void {
  splitLines(source).forEach((row, index) => {
    if (row.length < 2 * MAX_IN_A_ROW) return;
    const prefix = /^(?:[\s>]|[-+*]\s|\d+[.)]\s)*/.exec(row.slice(0, 2000))?.[0] ?? '';
    const hasTooManyMarkers = prefix.replace(/[\s\d]/g, '').length > MAX_IN_A_ROW;
    const hasTooManyLinks = row.split(' ').some((word) => word.split('](').length > MAX_IN_A_ROW);
    if (hasTooManyMarkers || hasTooManyLinks) {
      throw new InputError(
        `this line has more than ${MAX_IN_A_ROW} list marks or links in a row, which is too many to read. Split it.`,
        { line: index + 1 },
      );
    }
  });
}

/** People also write a release's heading as a plain or a bold line. */
function asReleaseHeading(piece: Piece, line: number, depth: number): HeadingPiece | undefined {
  const [paragraph] = piece.type === 'content' ? piece.body : [];
  if (paragraph?.type !== 'paragraph') return undefined;
  const words = bareText(paragraph.spans);
  if (words.includes('\n') || !isOnlyVersionAndDate(words)) return undefined;
  return { type: 'heading', line, depth, spans: paragraph.spans };
}

/** Puts in the space that `##1.0.1` lacks. Without it, Markdown joins the line to the bullet above. */
function withSpaceInHeadings(source: string): string {
  return source.replace(/^#{1,6}(?=\[?v?\d+\.\d+\.\d)/gm, '$& ');
}

export function parseMarkdown(source: string): Imported {
  requireLinesWithinLimits(source);
  // Loaded on first use: only this command needs it.
  const commonmark = require('commonmark') as typeof CommonMark;
  const parser = new commonmark.Parser();
  const reader = new MarkdownReader();
  const nodes = childNodes(parser.parse(withSpaceInHeadings(source)));
  const releaseDepth =
    nodes.find((node) => node.type === 'heading' && /\d\.\d/.test(node.firstChild?.literal ?? ''))?.level ?? 2;
  const pieces = nodes.flatMap((node): Piece[] => {
    const [[line]] = node.sourcepos;
    const piece: Piece =
      node.type === 'heading'
        ? { type: 'heading', line, depth: node.level, spans: reader.convertInlines(node) }
        : { type: 'content', body: reader.convertBlock(node) };
    const comments = reader.comments.splice(0).map((comment): Piece => ({ type: 'comment', text: comment }));
    const heading = node.type === 'paragraph' ? asReleaseHeading(piece, line, releaseDepth) : undefined;
    return [heading ?? piece, ...comments];
  });
  const links = keepUnusedLinks(source, (parser as unknown as { refmap: Definitions }).refmap, reader);
  return { pieces: [{ type: 'content', body: links }, ...pieces], warnings: reader.warnings };
}
