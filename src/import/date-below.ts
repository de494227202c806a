/** Finds the dates that stand below their version, as a subheading or as the first line, and moves them up. */
import type { Content, Span } from '../changelog/model';
import { bareText, joinedParagraph, text } from '../changelog/spans';
import { findOnlyDate, isUndatedVersion } from './headings';
import type { Piece } from './model';

/** A date as it was written, and what is left of the place where it stood. */
interface FoundDate<Rest> {
  date: string;
  rest: Rest[];
}

/** A heading such as `2024.1.2` is the next release. Of the dates with dots, only `14.03.2024` is taken as one. */
const MAY_BE_VERSION = /^(?!\d\d\.\d\d\.\d{4}$)[\d.]+$/;

/** A line with a link is never taken, because the address would be lost. */
function dateInLine(line: Span[]): string | undefined {
  return line.some(({ type }) => type === 'link') ? undefined : findOnlyDate(bareText(line));
}

function takeFromParagraph(spans: Span[]): FoundDate<Content> | undefined {
  const index = spans.findIndex((span) => span.text.includes('\n'));
  const broken = spans[index];
  if (!broken) {
    const date = dateInLine(spans);
    return date === undefined ? undefined : { date, rest: [] };
  }
  const lineEnd = broken.text.indexOf('\n');
  const date = dateInLine([...spans.slice(0, index), { ...broken, text: broken.text.slice(0, lineEnd) }]);
  const otherLines = [{ ...broken, text: broken.text.slice(lineEnd + 1) }, ...spans.slice(index + 1)];
  return date === undefined ? undefined : { date, rest: [joinedParagraph(otherLines)] };
}

/** Takes the date from the first line of a body. That line can be a bullet, if nothing is nested below it. */
function takeFromBody([first, ...others]: Content[]): FoundDate<Content> | undefined {
  if (first?.type === 'paragraph') {
    const found = takeFromParagraph(first.spans);
    return found && { ...found, rest: [...found.rest, ...others] };
  }
  if (first?.type !== 'list' || first.ordered) return undefined;
  const found = takeFromBody(first.items[0]?.body ?? []);
  if (!found || found.rest.length > 0) return undefined;
  return { ...found, rest: [{ ...first, items: first.items.slice(1) }, ...others] };
}

function takeFromPiece(piece: Piece): FoundDate<Piece> | undefined {
  if (piece.type === 'comment') return undefined;
  if (piece.type === 'heading') {
    const date = dateInLine(piece.spans);
    return date === undefined || MAY_BE_VERSION.test(date) ? undefined : { date, rest: [] };
  }
  const found = takeFromBody(piece.body);
  return found && { ...found, rest: [{ type: 'content', body: found.rest }] };
}

/** Whether a piece shows nothing, as a comment or a blank line does. */
function isBlank(piece: Piece): boolean {
  if (piece.type !== 'content') return piece.type === 'comment';
  return piece.body.every((block) => block.type === 'paragraph' && block.spans.length === 0);
}

export function withDatesInHeadings(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  let lastShown = -1;
  for (const piece of pieces) {
    if (isBlank(piece)) {
      result.push(piece);
      continue;
    }
    const above = result[lastShown];
    const needsDate = above?.type === 'heading' && !above.freeText && isUndatedVersion(bareText(above.spans));
    const found = needsDate ? takeFromPiece(piece) : undefined;
    if (needsDate && found) {
      result[lastShown] = { ...above, spans: [...above.spans, text(` (${found.date})`)] };
      result.push(...found.rest);
      lastShown = -1;
    } else {
      lastShown = result.length;
      result.push(piece);
    }
  }
  return result;
}
