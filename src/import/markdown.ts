/** Reads Keep a Changelog, and what release-please and git-cliff write. */
import type * as CommonMark from 'commonmark';
import type { Content, Span } from '../changelog/model';
import { bareText, joinSpans, paragraphOf, text } from '../changelog/spans';
import { InputError, type Warning } from '../text/errors';
import { MAX_NESTING } from '../text/limits';
import { quote, splitLines } from '../text/strings';
import { CODE_BLOCK_WARNING, type Imported, type Piece } from './model';

type MarkdownNode = CommonMark.Node;

/** The link definitions that the parser collected. Its types leave them out. */
type Definitions = Record<string, { destination: string; title: string | null }>;

const COMMENT = /^<!--((?:(?!-->)[^])*)-->$/;

function childrenOf(node: MarkdownNode): MarkdownNode[] {
  const children: MarkdownNode[] = [];
  for (let child = node.firstChild; child; child = child.next) children.push(child);
  return children;
}

class MarkdownReader {
  readonly warnings: Warning[] = [];
  readonly usedUrls = new Set<string>();
  /** Comments from inside the block being read. */
  readonly comments: string[] = [];
  /** The line being read. Only blocks know theirs. */
  private line = 1;
  private depth = 0;

  spans(parent: MarkdownNode): Span[] {
    this.line = parent.sourcepos?.[0][0] ?? this.line;
    return joinSpans(this.inside(parent, (node) => this.spansOf(node)));
  }

  blocksOf(node: MarkdownNode): Content[] {
    this.line = node.sourcepos[0][0];
    const blocksIn = (parent: MarkdownNode): Content[] => this.inside(parent, (child) => this.blocksOf(child));
    switch (node.type) {
      case 'paragraph':
      case 'heading':
        return [paragraphOf(this.spans(node))];
      case 'list': {
        const ordered = node.listType === 'ordered';
        const items = childrenOf(node).map((item, index) => ({
          marker: ordered ? `${node.listStart + index}.` : '*',
          body: blocksIn(item),
        }));
        return [{ type: 'list', ordered, items }];
      }
      case 'code_block':
        this.warnings.push({ line: this.line, message: CODE_BLOCK_WARNING });
        return [{ type: 'verbatim', text: node.literal ?? '' }];
      case 'html_block':
        return [paragraphOf(this.html(node.literal ?? ''))];
      default:
        return blocksIn(node);
    }
  }

  private inside<T>(parent: MarkdownNode, read: (child: MarkdownNode) => T[]): T[] {
    if (++this.depth > MAX_NESTING / 2) {
      throw new InputError(`this is nested more than ${MAX_NESTING / 2} deep, which is past the limit. Flatten it.`, {
        line: this.line,
      });
    }
    const results = childrenOf(parent).flatMap(read);
    this.depth--;
    return results;
  }

  /** RST cannot nest markup, so a link keeps only its text. Links inside it, as of a badge, follow it. */
  private link(node: MarkdownNode): Span[] {
    const [url, inner] = [node.destination ?? '', this.spans(node)];
    this.usedUrls.add(url);
    const nested = inner.flatMap((span) => (span.type === 'link' ? [text(` <${span.url}>`)] : []));
    return [{ type: 'link', text: bareText(inner) || url, url }, ...nested, text(node.title ? ` (${node.title})` : '')];
  }

  private html(html: string): Span[] {
    const comment = COMMENT.exec(html.trim())?.[1];
    if (comment !== undefined) this.comments.push(comment);
    else if (/^<br\s*\/?>$/i.test(html)) return [text('\n')];
    else if (!/^<a name="[^"]*">(?:<\/a>)?$|^<\/a>$/.test(html.trim())) {
      this.warnings.push({
        line: this.line,
        message: `the HTML ${quote(html)} is kept as plain text. Reword it if you like.`,
      });
      return [text(html)];
    }
    return [];
  }

  private spansOf(node: MarkdownNode): Span[] {
    switch (node.type) {
      case 'emph':
      case 'strong': {
        const type = node.type === 'emph' ? 'emphasis' : 'strong';
        return this.spans(node).map((span) => (span.type === 'text' ? { type, text: span.text } : span));
      }
      case 'code':
        return [{ type: 'literal', text: node.literal ?? '' }];
      case 'softbreak':
      case 'linebreak':
        this.line++;
        return [text('\n')];
      case 'link':
      case 'image':
        return this.link(node);
      case 'html_inline':
        return this.html(node.literal ?? '');
      default:
        return [text(node.literal ?? '')];
    }
  }
}

/** A paragraph for each link definition that nothing uses. */
function unusedLinks(source: string, definitions: Definitions, reader: MarkdownReader): Content[] {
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
      return paragraphOf([{ type: 'link', text: label, url }, text(title ? ` (${title})` : '')]);
    });
}

const MOST_IN_A_ROW = 100;

/** Refuses the two kinds of line on which the Markdown library takes quadratic time. */
function requireTame(source: string): void {
  splitLines(source).forEach((row, index) => {
    if (row.length < 2 * MOST_IN_A_ROW) return;
    const markers = /^(?:[\s>]|[-+*]\s|\d+[.)]\s)*/.exec(row.slice(0, 2000))?.[0].replace(/[\s\d]/g, '').length ?? 0;
    if (markers > MOST_IN_A_ROW || row.split(' ').some((word) => word.split('](').length > MOST_IN_A_ROW)) {
      throw new InputError(
        `this line has more than ${MOST_IN_A_ROW} list marks or links in a row, which is past the limit. Split it.`,
        { line: index + 1 },
      );
    }
  });
}

export function readMarkdown(source: string): Imported {
  requireTame(source);
  // Loaded on first use: only this command needs it.
  const parser = new (require('commonmark') as typeof CommonMark).Parser();
  const reader = new MarkdownReader();
  const pieces = childrenOf(parser.parse(source)).flatMap((node): Piece[] => {
    const piece: Piece =
      node.type === 'heading'
        ? { type: 'heading', line: node.sourcepos[0][0], depth: node.level, spans: reader.spans(node) }
        : { type: 'content', body: reader.blocksOf(node) };
    return [piece, ...reader.comments.splice(0).map((comment): Piece => ({ type: 'comment', text: comment }))];
  });
  const links = unusedLinks(source, (parser as unknown as { refmap: Definitions }).refmap, reader);
  return { pieces: [{ type: 'content', body: links }, ...pieces], warnings: reader.warnings };
}
