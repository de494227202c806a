import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { paragraphOf, replaceInText, text as plain } from '../changelog/spans';
import { MARKDOWN_LINK } from '../history/messages';
import { keepByteOrderMark } from '../text/encoding';
import { RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';
import { addToPending } from './pending';

type SpanReader = (text: string) => Span[];

/** Reads what `pattern` matches by `convert`, and the text between by `read`. */
export function readingFirst(pattern: RegExp, convert: (match: RegExpExecArray) => Span, read: SpanReader): SpanReader {
  return (text) =>
    text.search(pattern) < 0
      ? read(text)
      : replaceInText(text, pattern, (match) => [convert(match)]).flatMap((span) =>
          span.type === 'text' ? read(span.text) : [span],
        );
}

export function withMarkdownLinks(read: SpanReader): SpanReader {
  return readingFirst(MARKDOWN_LINK, ([, text = '', url = '']) => ({ type: 'link', text, url }), read);
}

/** The body of a bullet for plain text. What follows a blank line is nested below it. */
export function entryFromText(text: string, linkNumbers: SpanReader): Content[] {
  const link = withMarkdownLinks(linkNumbers);
  const [first = '', ...more] = splitLines(text).map(blankControls).join('\n').trim().split('\n\n');
  if (first === '') throw new RunError('the text is empty. Say what changed: rep132 add "Fix the drift".');
  return [paragraphOf(link(first)), ...contentFromText(more.join('\n\n').split('\n'), link)];
}

/** Adding to and stamping the pending section, for programs that have the text. */

/** Adds a bullet of plain text to the pending section. For a package with no changelog yet, give `null` and `name`. */
export function addEntry(changelog: string | null, entry: string, { name }: { name?: string } = {}): string {
  if (!changelog?.trim() && !name)
    throw new RunError('a new changelog needs the name of its package. Give the option "name".');
  const bullet = entryFromText(entry, (line) => [plain(line)]);
  return keepByteOrderMark(changelog, addToPending(changelog ?? undefined, name ?? '', { bullets: [bullet] }));
}
