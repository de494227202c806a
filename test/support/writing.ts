import fc from 'fast-check';
import { expect } from 'vitest';
import { formatRstContent } from '../../src/changelog/write';
import { makeIssueLinker } from '../../src/draft/links';
import { parseProject } from '../../src/draft/web-project';
import { addToPending } from '../../src/draft/pending';
import { checkChangelog } from '../../src/index';
import { release } from './files';
import { sample, trickyLine } from './generators';
import { docutils } from './oracles';
import { testWith } from './programs';

export const link = makeIssueLinker(() => parseProject('git@gitlab.com:team/sonar.git'), []);

/** What docutils has to make of the RST that we write, each for `runs` generated cases. */
export function testWriting(runs) {
  const withDocutils = testWith('python3-docutils');

  withDocutils('docutils reads any commit subject back as the same text, without a warning', () => {
    const subjects = [
      ...[
        '*args',
        '**kw',
        'a__',
        '|x|',
        '\\d',
        '`',
        'std::',
        '1. First',
        '- dash',
        '\\\\\\\\',
        '.. note:: x',
        'x'.repeat(30_000),
      ],
      ...sample(fc.oneof(trickyLine, trickyLine, fc.string({ unit: 'grapheme' }), fc.string()), runs),
    ]
      .map((subject) => subject.trim())
      .filter(Boolean);
    const files = subjects.map((subject) =>
      addToPending(undefined, 'sonar', { bullets: [[{ type: 'paragraph', spans: link(subject) }]] }),
    );
    docutils(files).forEach(({ warnings, constructs, paragraphs }, index) => {
      expect({ warnings, constructs, paragraphs }, files[index]).toEqual({
        warnings: [],
        constructs: [],
        paragraphs: [subjects[index]],
      });
      expect(checkChangelog(files[index]), files[index]).toEqual([]);
    });
  });

  withDocutils('docutils reads any run of markup back as the same text', () => {
    const span = fc.record({
      type: fc.constantFrom('text', 'text', 'emphasis', 'strong', 'literal', 'link'),
      text: trickyLine,
      url: fc.constantFrom('https://e.org/a_', 'docs/a b.md'),
    });
    const paragraphs = sample(fc.array(span, { minLength: 1, maxLength: 4 }), runs);
    const files = paragraphs.map((spans) =>
      release(
        ...formatRstContent(
          [{ type: 'list', ordered: false, items: [{ marker: '*', body: [{ type: 'paragraph', spans }] }] }],
          new Map(),
        ),
      ),
    );
    docutils(files).forEach(({ warnings, paragraphs: read }, index) => {
      expect({ warnings, read }, files[index]).toEqual({
        warnings: [],
        read: [paragraphs[index].map(({ text }) => text).join('')],
      });
    });
  });
}
