/**
 * Finds the lines that the author of a paragraph meant. Some line breaks only wrap a sentence. Others end a commit's
 * subject or a paragraph of its body, because catkin_generate_changelog copies a message without its blank lines.
 */
import type { Span } from '../../changelog/model';
import { bareText, joinSpans, text } from '../../changelog/spans';
import { pushAll } from '../../text/collections';

/** Editors wrap text at 72 to 100 columns. So a line that was wrapped is about this long. */
const [SHORTEST_WRAPPED, LONGEST_WRAPPED] = [50, 100];

const ENDS_WITH_PULL_REQUEST = /\([\w./-]{0,100}[#!]\d+\)$/;
const ENDS_SENTENCE = /(?<!\b(?:e\.g|i\.e|vs))[.:!?]$/;
const ENDS_INSIDE_SENTENCE = /(?:[,(]| (?:an?|the|and|or|of|to|for|from|with|in|by|that|is|are|when|if))$/;
/** A trailer such as `Signed-off-by:`, a label such as `fix(core):`, or the mark of a list. */
const STARTS_OWN_LINE = /^(?:[\w()-]+: |\(cherry picked |[-*+•] |\d\d?[.)] )/;
/** Lines that git and GitHub write, and never wrap. */
const GENERATED_LINE = /^(?:[a-z-]+-by: |Merge (?:pull request|branch) )/i;
const STARTS_IN_LOWER_CASE = /^\(?\p{Ll}/u;

/** Whether a line ends as the subject of a merged pull request does: `Tune the brake (#12)`. */
export function endsWithPullRequest(line: Span[]): boolean {
  return ENDS_WITH_PULL_REQUEST.test(bareText(line).trimEnd().slice(-LONGEST_WRAPPED));
}

/** Whether `next` goes on with the sentence of `line`. `start` is the first line of what they would both belong to. */
function isWrapped(line: Span[], next: Span[], start: Span[], isSubject: boolean): boolean {
  const [before, after] = [bareText(line).trim(), bareText(next).trim()];
  const end = before.slice(-LONGEST_WRAPPED);
  if (/^\([\w./-]*[#!]\d+/.test(after)) return true;
  if (GENERATED_LINE.test(before) || STARTS_OWN_LINE.test(after) || ENDS_SENTENCE.test(end)) return false;
  // Single words below each other are a list, often of files.
  if (!before.includes(' ') && !after.includes(' ')) return false;
  if (ENDS_INSIDE_SENTENCE.test(end)) return true;
  if (isSubject && endsWithPullRequest(line)) return false;
  const isLong = before.length >= SHORTEST_WRAPPED;
  // An author who starts with a capital letter does not start the next sentence in lower case.
  if (STARTS_IN_LOWER_CASE.test(after)) return isLong || /^\p{Lu}/u.test(start[0]?.text ?? '');
  // A subject has no full stop, so a capital letter after it starts the body.
  if (isSubject && /^\p{Lu}/u.test(after)) return false;
  return isLong && before.length <= LONGEST_WRAPPED;
}

function splitAtLineBreaks(spans: Span[]): Span[][] {
  const lines: Span[][] = [[]];
  for (const span of spans) {
    const parts = span.type === 'text' ? span.text.split('\n').map(text) : [span];
    parts.forEach((part, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push(part);
    });
  }
  return lines.map(joinSpans).filter((line) => line.length > 0);
}

/** Splits a paragraph into lines, and joins those that were only wrapped. `hasSubject` is for the start of a bullet. */
export function unwrapLines(spans: Span[], hasSubject: boolean): Span[][] {
  const unwrapped: Span[][] = [];
  let previous: Span[] = [];
  for (const line of splitAtLineBreaks(spans)) {
    const open = unwrapped.at(-1);
    if (open && isWrapped(previous, line, open, hasSubject && unwrapped.length === 1))
      pushAll(open, [text(' '), ...line]);
    else unwrapped.push([...line]);
    previous = line;
  }
  return unwrapped;
}
