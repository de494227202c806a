/** Makes an entry from text that the user gives, for `rep132 add` and the library. */
import { contentFromText } from '../changelog/from-text';
import type { Content } from '../changelog/model';
import { joinedParagraph, text as plain } from '../changelog/spans';
import { keepByteOrderMark } from '../text/encoding';
import { RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';
import { withMarkdownLinks, type SpanParser } from './markup';
import { addToPending } from './pending';

/** The body of a bullet. The text after the first blank line is nested below it. */
export function entryFromText(text: string, linkIssues: SpanParser): Content[] {
  const parseSpans = withMarkdownLinks(linkIssues);
  const cleaned = splitLines(text).map(blankControls).join('\n').trim();
  const [firstParagraph = '', ...otherParagraphs] = cleaned.split('\n\n');
  if (firstParagraph === '') throw new RunError('the text is empty. Say what changed: rep132 add "Fix the drift".');
  const nested = contentFromText(otherParagraphs.join('\n\n').split('\n'), parseSpans);
  return [joinedParagraph(parseSpans(firstParagraph)), ...nested];
}

/** Adds a bullet of plain text to the pending section. For a package with no changelog yet, give `null` and `name`. */
export function addEntry(changelog: string | null, entry: string, { name }: { name?: string } = {}): string {
  if (!changelog?.trim() && !name)
    throw new RunError('a new changelog needs the name of its package. Give the option "name".');
  const bullet = entryFromText(entry, (line) => [plain(line)]);
  return keepByteOrderMark(changelog, addToPending(changelog ?? undefined, name ?? '', { bullets: [bullet] }));
}
