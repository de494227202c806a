import { applyRole, splitPhrase } from './backquoted';
import {
  isAlphanumeric,
  isMatchingPair,
  isSpace,
  maskEscapes,
  mayFollowMarkup,
  mayPrecedeMarkup,
  nameEnd,
  nameStart,
  normalizeName,
  unmask,
} from './characters';
import { getLine, joinLines } from './lines';
import { mayHoldLink, reportMissedLinks, type MarkupRange } from './missed-links';
import { countPiece, reportInline, type Reader } from './reader';
import type { Line } from './source';
import type { Extent, FaultKind, Inline, Link, Substitution, Text } from './tree';
import { parseUsualLinks } from './usual-links';

type Opener = '*' | '**' | '``' | '_`' | '`' | '|';

const TYPE_BY_OPENER = { '*': 'emphasis', '**': 'strong', '_`': 'text' } as const;

/** `at` is where a closing mark starts. `end` is after the mark and after any role or underscores that follow it. */
interface Closer {
  at: number;
  end: number;
}

/** A character that can be markup. An underscore inside a word cannot. */
const MARKUP = /[*`|]|_(?![a-zA-Z0-9])/g;

/** Finds inline markup in one pass from left to right. */
class Scanner {
  private readonly inlines: Inline[] = [];
  private readonly text: string;
  /** The positions of the markup found so far. They are recorded only if the text may contain a mistyped link. */
  private readonly marked: MarkupRange[] | undefined;
  /** Text before this index is in `inlines`. */
  private emitted = 0;
  /** The next markup cannot start before this index. Exactly here, it may start whatever character precedes it. */
  private resume = 0;
  /** Opening marks that have no closing mark in the rest of the text. Remembering them avoids repeated searches. */
  private readonly unclosed: Opener[] = [];

  constructor(
    private readonly lines: Line[],
    private readonly raw: string,
    private readonly reader: Reader,
  ) {
    this.text = maskEscapes(raw);
    this.marked = mayHoldLink(raw) ? [] : undefined;
  }

  scan(): Inline[] {
    for (let from = 0; ;) {
      MARKUP.lastIndex = from;
      if (!MARKUP.test(this.text)) break;
      const at = MARKUP.lastIndex - 1;
      const known = this.inlines.length;
      this.parseAt(at);
      if (this.inlines.length > known && !countPiece(this.reader, getLine(this.lines, 0))) break;
      from = Math.max(at + 1, this.resume);
    }
    this.emitText(this.text.length);
    if (this.marked) reportMissedLinks(this.lines, this.text, this.marked, this.reader);
    return this.inlines.slice();
  }

  private parseAt(at: number): void {
    const char = this.text[at];
    const next = this.text[at + 1];
    if (char === '*') this.parseEnclosed(at, next === '*' ? '**' : '*');
    else if (char === '`') this.parseEnclosed(at, next === '`' ? '``' : '`');
    else if (char === '|' && next !== '|') this.parseEnclosed(at, '|');
    else if (char === '_' && next === '`') this.parseEnclosed(at, '_`');
    else if (char === '_') this.parseReference(at);
  }

  private mayStart(at: number): boolean {
    return at === this.resume || mayPrecedeMarkup(this.text.charAt(at - 1));
  }

  private parseEnclosed(at: number, opener: Opener): void {
    const inner = at + opener.length;
    const after = this.text.charAt(inner);
    const start = opener === '`' ? this.roleStart(at) : at;
    if (!this.mayStart(start) || isSpace(after)) return;
    const quoted =
      start === at && at > this.resume && (after === '' || isMatchingPair(this.text.charAt(at - 1), after));
    this.resume = inner;
    if (quoted) return;

    const closer = this.findCloser(opener, inner);
    if (!closer || closer.at === inner) return this.report('unclosed-markup', at, inner, opener);
    const content = this.text.slice(inner, closer.at);
    if (opener === '`') return this.parseBackquoted(start, at, content, closer);
    if (opener === '|') return this.parseSubstitution(at, unmask(content), closer);
    if (opener === '``') return this.emit({ type: 'literal', value: this.raw.slice(inner, closer.at) }, at, closer.end);
    const value = unmask(content);
    if (opener === '_`') this.addTarget(value, this.extent(at, closer.end));
    this.emit({ type: TYPE_BY_OPENER[opener], value }, at, closer.end);
  }

  /** The index of a `:role:` that ends at the backquote, or the index of the backquote if there is no role. */
  private roleStart(backquote: number): number {
    if (this.text[backquote - 1] !== ':') return backquote;
    const first = Math.max(nameStart(this.text, backquote - 1, this.resume) - 1, this.resume);
    for (let at = first; at < backquote - 2; at++) {
      if (this.text[at] === ':' && this.mayStart(at) && nameEnd(this.text, at + 1) === backquote - 1) return at;
    }
    return backquote;
  }

  private findCloser(opener: Opener, from: number): Closer | undefined {
    if (this.unclosed.includes(opener)) return undefined;
    const { text } = this;
    const mark = opener === '_`' ? '`' : opener;
    for (let at = text.indexOf(mark, from); at >= 0; at = text.indexOf(mark, at + 1)) {
      const before = text.charAt(at - 1);
      const escapedSpace = opener === '`' && text[at - 2] === '\0';
      if ((isSpace(before) || (before === '\0' && opener !== '``')) && !escapedSpace) continue;
      const end = this.closerEnd(opener, at + mark.length);
      if (end >= 0) return { at, end };
    }
    this.unclosed.push(opener);
    return undefined;
  }

  /**
   * Skips a role or underscores after a closing mark, and returns the index after them. Returns -1 if markup cannot end
   * here.
   */
  private closerEnd(opener: Opener, from: number): number {
    if (opener === '`' && this.text[from] === ':') {
      const roleEnd = nameEnd(this.text, from + 1);
      const end = roleEnd > from + 1 && this.text[roleEnd] === ':' ? this.underscoresEnd(roleEnd + 1) : -1;
      if (end >= 0) return end;
    }
    if (opener === '`' || opener === '|') return this.underscoresEnd(from);
    return mayFollowMarkup(this.text.charAt(from)) ? from : -1;
  }

  private underscoresEnd(from: number): number {
    let end = from;
    while (end < from + 2 && this.text[end] === '_') end++;
    return mayFollowMarkup(this.text.charAt(end)) ? end : -1;
  }

  private parseBackquoted(start: number, backquote: number, content: string, closer: Closer): void {
    const { end } = closer;
    const prefix = this.text.slice(start, backquote);
    const suffix = this.text.slice(closer.at + 1, end);
    if (!prefix && (suffix === '_' || suffix === '__')) return this.parsePhrase(start, end, content, suffix === '__');

    const role = applyRole(prefix, suffix, unmask(content), this.reader.customRoles);
    if (typeof role !== 'string') return this.emit(role, start, end);
    this.report('unknown-role', start, end, role);
    this.emit({ type: 'text', value: this.raw.slice(start, end) }, start, end);
  }

  private parsePhrase(start: number, end: number, content: string, anonymous: boolean): void {
    const { label, url, alias } = splitPhrase(content);
    let via: Link['via'] = 'name';
    if (url !== undefined) via = 'embedded';
    else if (anonymous && alias === undefined) via = 'order';
    const link = this.addLink(start, end, label, via, alias);
    link.url = url;
    if (!anonymous && (url ?? alias) !== undefined) this.addTarget(label, link, url, alias);
    this.emit(link, start, end);
  }

  private parseSubstitution(start: number, value: string, { at, end }: Closer): void {
    const underscores = end - at - 1;
    const via = underscores > 1 ? 'order' : 'name';
    const link = underscores > 0 ? this.addLink(start, end, value, via) : undefined;
    const { lines } = this;
    const node: Substitution = { type: 'substitution', value, replacement: undefined, link, lines, start, end };
    this.reader.substitutions.push(node);
    this.emit(node, start, end);
  }

  /** Parses `name_`, `name__` or `[label]_`. `at` is the index of the first underscore. */
  private parseReference(at: number): void {
    const { text } = this;
    const end = this.underscoresEnd(at);
    if (end < 0) return;
    if (text[at - 1] === ']' && end === at + 1) return this.parseFootnote(at - 1);
    for (let start = nameStart(text, at, this.resume); start < at; start++) {
      if (!isAlphanumeric(text.charAt(start)) || !this.mayStart(start)) continue;
      return this.emit(this.addLink(start, end, text.slice(start, at), end > at + 1 ? 'order' : 'name'), start, end);
    }
  }

  private parseFootnote(bracket: number): void {
    let first = nameStart(this.text, bracket, this.resume);
    if (this.text[first - 1] === '#' || (first === bracket && this.text[first - 1] === '*')) first--;
    const start = first - 1;
    if (first === bracket || start < this.resume || this.text[start] !== '[' || !this.mayStart(start)) return;
    const label = this.text.slice(first, bracket);
    const name = normalizeName(label.replace(/^#(?=.)/, ''));
    this.emit(this.addLink(start, bracket + 2, `[${label}]`, 'footnote', name), start, bracket + 2);
  }

  private addLink(start: number, end: number, value: string, via: Link['via'], alias?: string): Link {
    const name = via === 'embedded' ? '' : (alias ?? normalizeName(value));
    const raw = this.raw.slice(start, end);
    const link: Link = {
      type: 'link',
      value,
      via,
      name,
      url: undefined,
      broken: false,
      raw,
      lines: this.lines,
      start,
      end,
    };
    if (via !== 'embedded') this.reader.links.push(link);
    return link;
  }

  private addTarget(name: string, where: Extent, url?: string, alias?: string): void {
    this.reader.targets.push({ name: normalizeName(name), url, alias, where });
  }

  private extent(start: number, end: number): Extent {
    return { lines: this.lines, start, end };
  }

  private report(kind: FaultKind, start: number, end: number, detail: string): void {
    reportInline(this.reader, kind, this.extent(start, end), detail);
  }

  private emitText(end: number): void {
    const value = unmask(this.text.slice(this.emitted, end));
    if (value !== '') this.inlines.push({ type: 'text', value });
  }

  private emit(inline: Inline, start: number, end: number): void {
    this.emitText(start);
    this.inlines.push(inline);
    this.marked?.push({ start, end, isLink: inline.type === 'link' });
    this.emitted = end;
    this.resume = end;
  }
}

/** Parses the inline markup of `lines`. `raw` is their joined text, or a leading part of it. */
export function parseInlines(lines: Line[], reader: Reader, raw: string = joinLines(lines)): Inline[] {
  return (
    (reader.quickPaths ? parseUsualLinks(lines, raw, reader) : undefined) ?? new Scanner(lines, raw, reader).scan()
  );
}

export function parseText(lines: Line[], reader: Reader): Text {
  return { lines, inlines: parseInlines(lines, reader) };
}
