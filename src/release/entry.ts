import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { paragraphOf } from '../changelog/spans';
import { RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';

/** The body of a bullet for plain text. What follows a blank line is nested below it. */
export function entryFromText(text: string, link: (text: string) => Span[]): Content[] {
  const [first = '', ...more] = splitLines(text).map(blankControls).join('\n').trim().split('\n\n');
  if (first === '') throw new RunError('the text is empty. Say what changed: rep132 add "Fix the drift".');
  return [paragraphOf(link(first)), ...contentFromText(more.join('\n\n').split('\n'), link)];
}
