/** Reads Keep a Changelog, and what release-please and git-cliff write. */
import type { Definition, Nodes, PhrasingContent, RootContent } from 'mdast';
import type * as FromMarkdown from 'mdast-util-from-markdown';
import type { Content, Span } from '../changelog/model';
import { bareText, joinSpans, paragraphOf, text } from '../changelog/spans';
import type { Warning } from '../text/errors';
import { quote } from '../text/strings';
import { requireTameMarkdown } from './markdown-limits';
import type { Imported, Piece } from './model';

function lineOf(node: Nodes): number {
  return node.position?.start.line ?? 1;
}

function definitionsIn(node: Nodes): Definition[] {
  if (node.type === 'definition') return [node];
  return 'children' in node && node.type !== 'paragraph' ? node.children.flatMap(definitionsIn) : [];
}

const COMMENT = /^<!--((?:(?!-->)[^])*)-->$/;

class MarkdownReader {
  readonly warnings: Warning[] = [];
  readonly unused: Set<Definition>;
  /** Comments from inside the block being read. */
  comments: string[] = [];
  private readonly definitions: Map<string, Definition>;

  constructor(definitions: Definition[]) {
    this.unused = new Set(definitions);
    this.definitions = new Map([...definitions].reverse().map((definition) => [definition.identifier, definition]));
  }

  spans(nodes: PhrasingContent[]): Span[] {
    return joinSpans(nodes.flatMap((node) => this.spansOf(node)));
  }

  blocks(nodes: RootContent[]): Content[] {
    return nodes.flatMap((node) => this.blocksOf(node));
  }

  /** RST cannot nest markup, so a link keeps only its text. Links inside it, as of a badge, follow it. */
  private link(inner: Span[], target: { url: string; title?: string | null } | undefined): Span[] {
    const url = target?.url ?? '';
    const nested = inner.flatMap((span) => (span.type === 'link' ? [text(` <${span.url}>`)] : []));
    return [
      { type: 'link', text: bareText(inner) || url, url },
      ...nested,
      text(target?.title ? ` (${target.title})` : ''),
    ];
  }

  private use(identifier: string): Definition | undefined {
    const definition = this.definitions.get(identifier);
    if (definition) this.unused.delete(definition);
    return definition;
  }

  private html(node: Nodes & { value: string }): Span[] {
    const comment = COMMENT.exec(node.value.trim())?.[1];
    if (comment !== undefined) this.comments.push(comment);
    else if (/^<br\s*\/?>$/i.test(node.value)) return [text('\n')];
    else if (!/^<a name="[^"]*">(?:<\/a>)?$|^<\/a>$/.test(node.value.trim())) {
      this.warnings.push({
        line: lineOf(node),
        message: `the HTML ${quote(node.value)} is kept as plain text. Reword it if you like.`,
      });
      return [text(node.value)];
    }
    return [];
  }

  private spansOf(node: PhrasingContent): Span[] {
    switch (node.type) {
      case 'emphasis':
      case 'strong':
        return this.spans(node.children).map((span) =>
          span.type === 'text' ? { type: node.type, text: span.text } : span,
        );
      case 'inlineCode':
        return [{ type: 'literal', text: node.value }];
      case 'break':
        return [text('\n')];
      case 'link':
        return this.link(this.spans(node.children), node);
      case 'linkReference':
        return this.link(this.spans(node.children), this.use(node.identifier));
      case 'image':
        return this.link([text(node.alt ?? '')], node);
      case 'imageReference':
        return this.link([text(node.alt ?? '')], this.use(node.identifier));
      case 'html':
        return this.html(node);
      default:
        return [text('value' in node ? node.value : '')];
    }
  }

  private blocksOf(node: RootContent): Content[] {
    switch (node.type) {
      case 'paragraph':
      case 'heading':
        return [paragraphOf(this.spans(node.children))];
      case 'list': {
        const markerOf = (index: number): string => (node.ordered ? `${(node.start ?? 1) + index}.` : '*');
        return [
          {
            type: 'list',
            ordered: !!node.ordered,
            items: node.children.map((item, index) => ({ marker: markerOf(index), body: this.blocks(item.children) })),
          },
        ];
      }
      case 'blockquote':
        return this.blocks(node.children);
      case 'code':
        this.warnings.push({
          line: lineOf(node),
          message: 'REP 132 forbids code blocks, so each line of this one becomes an inline literal.',
        });
        return [{ type: 'verbatim', text: node.value }];
      case 'html':
        return [paragraphOf(this.html(node))];
      default:
        return [];
    }
  }
}

export function readMarkdown(source: string): Imported {
  requireTameMarkdown(source);
  // Loaded on first use: only this command needs it.
  const { fromMarkdown } = require('mdast-util-from-markdown') as typeof FromMarkdown;
  const tree = fromMarkdown(source);
  const reader = new MarkdownReader(definitionsIn(tree));
  const pieces = tree.children.flatMap((node): Piece[] => {
    const piece: Piece =
      node.type === 'heading'
        ? { type: 'heading', line: lineOf(node), depth: node.depth, spans: reader.spans(node.children) }
        : { type: 'content', body: reader.blocks([node]) };
    return [piece, ...reader.comments.splice(0).map((comment): Piece => ({ type: 'comment', text: comment }))];
  });
  const links = [...reader.unused].map(({ label, url, title, position }): Content => {
    reader.warnings.push({
      line: position?.start.line,
      message: `nothing uses the link ${quote(label ?? '')}, so it is kept above the releases.`,
    });
    return paragraphOf([{ type: 'link', text: label ?? url, url }, text(title ? ` (${title})` : '')]);
  });
  return { pieces: [{ type: 'content', body: links }, ...pieces], warnings: reader.warnings };
}
