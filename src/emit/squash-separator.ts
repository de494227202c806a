import type { Span } from '../changelog/model';
import { joinSpans, text } from '../changelog/spans';

/** GitHub puts this line above the co-authors in the message of a squash merge. A shorter one may be meant as text. */
const SEPARATOR = '---------';

/** Removes that line from a paragraph. The result is empty if the paragraph has nothing else. */
export function withoutSquashSeparator(spans: Span[]): Span[] {
  if (!spans.some((span) => span.text.includes(SEPARATOR))) return spans;
  const cleaned = spans.map((span, spanIndex) => {
    if (span.type !== 'text') return span;
    const lines = span.text.split('\n');
    // The first and the last line of a span can go on in the spans beside it.
    const isWholeLine = (index: number): boolean =>
      (index > 0 || spanIndex === 0) && (index < lines.length - 1 || spanIndex === spans.length - 1);
    return text(lines.filter((line, index) => line !== SEPARATOR || !isWholeLine(index)).join('\n'));
  });
  return joinSpans(cleaned);
}
