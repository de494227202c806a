import fc from 'fast-check';
import { expect, test } from 'vitest';
import { partToContent } from '../../src/changelog/content';
import { parseLayout } from '../../src/changelog/layout';
import { formatRstSpans } from '../../src/changelog/write';
import { entryFromText } from '../../src/draft/entry';
import { withMarkdownLinksAndCode } from '../../src/draft/markup';
import { addToPending } from '../../src/draft/pending';
import { SectionEntries } from '../../src/history/section-entries';
import { checkChangelog } from '../../src/index';
import { sample } from '../support/generators';
import { SLOW } from '../support/slow';
import { link } from '../support/writing';

const parseSubject = withMarkdownLinksAndCode(link);

test.each([
  ['[a [b] c](https://e.org/A_(b))', '`a [b] c <https://e.org/A_(b)>`_'],
  ['[me](mailto:me@e.org), [it](ftp://e.org)', '`me <mailto:me@e.org>`_, `it <ftp://e.org>`_'],
  ['[`f()` in #1](https://e.org/#2) [**b**](https://e.org)', '`f() in #1 <https://e.org/#2>`_ `b <https://e.org>`_'],
  ['[two\nlines](https://e.org)', '`two lines <https://e.org>`_'],
  ['[a]([https://e.org](https://e.org)) [ ](https://e.org)', '`a <https://e.org>`_ https://e.org'],
  ['`[a](https://e.org)`', '``[a](https://e.org)``'],
  ['a[0](x) [b](docs/b.md)', 'a[0](x) [b](docs/b.md)'],
])('%j is written as %j', (subject, rst) => {
  expect(formatRstSpans(parseSubject(subject), new Map())).toBe(rst);
});

const joined = (part, maxLength) => fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(''));
const word = fc.constantFrom(...'a|é|fix| | |#12|`c`|`|*|**|_|\\|!|<|>|(|)|[|]|[x]|[[y]]|:|.'.split('|'));
const address = fc
  .tuple(
    fc.constantFrom('https://', 'http://', 'ftp://', 'mailto:'),
    joined(fc.constantFrom(...'e.org /a _ (b) () #3 * [ ] ?q=1 \\ é'.split(' ')), 4),
  )
  .map((parts) => parts.join(''));
const linkAround = (label) => fc.tuple(label, address).map(([text, url]) => `[${text}](${url})`);
const simpleLink = linkAround(joined(word, 4));
const anyLink = linkAround(joined(fc.oneof({ arbitrary: word, weight: 6 }, simpleLink), 4));
const subject = fc.tuple(joined(word, 3), anyLink, joined(fc.oneof(word, word, anyLink), 3));
const SUBJECTS = sample(subject, 400).map((parts) => `Add ${parts.join('')}`.trim());

const fileWith = (bullet) => addToPending(undefined, 'sonar', { bullets: [bullet] });
const paragraph = (spans) => [{ type: 'paragraph', spans }];
const brokenLinks = (file) => checkChangelog(file).filter(({ rule }) => rule === 'broken-link');

test('most generated subjects have a link that broken-link reports, if it is not converted', () => {
  const some = SUBJECTS.slice(0, 50);
  const reported = some.filter((text) => brokenLinks(fileWith(paragraph([{ type: 'text', text }]))).length > 0);
  expect(reported.length).toBeGreaterThan(some.length / 2);
});

test.each([
  ['generate', (text) => paragraph(parseSubject(text))],
  ['add', (text) => entryFromText(text, link)],
])('%s leaves no Markdown link, and the entry still counts for its commit', SLOW, (_, toBullet) => {
  for (const text of SUBJECTS) {
    const file = fileWith(toBullet(text));
    expect(brokenLinks(file), `${text}\n${file}`).toEqual([]);
    // A lone backquote or a blank label can make two pieces of markup overlap, and then there is no one reading.
    if (/`|\[ +\]\(/.test(text.replaceAll('`c`', ''))) continue;
    expect(new SectionEntries(partToContent(parseLayout(file).pending[0])).count(text), `${text}\n${file}`).toBe(1);
  }
});
