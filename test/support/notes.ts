import { expect } from 'vitest';
import { renderNotes } from '../../src/emit/notes/notes';
import { parseChangelog } from '../../src/index';
import { lostWords, release } from './files';
import { rstDocument, sample, trickyLine } from './generators';
import { docutils } from './oracles';
import { testWith } from './programs';

/** What a reader has to see of content: its text, and the markers of lettered lists. */
function textOf(body) {
  const textOfItem = ({ marker, body }) => `${/[a-z]/i.test(marker) ? marker : ''} ${textOf(body)}`;
  return body
    .map(
      (block) => block.text ?? block.items?.map(textOfItem).join(' ') ?? block.spans?.map(({ text }) => text).join(''),
    )
    .join(' ');
}

/** Notes in RST for `runs` generated workspaces, with markup in their names and titles too. */
export function testRstNotes(runs) {
  testWith('python3-docutils')('docutils reads notes in RST without a warning, and with every word', () => {
    const [documents, lines] = [sample(rstDocument, runs), sample(trickyLine, runs + 1)];
    const cases = documents.map((document, index) => {
      const texts = [
        document,
        release(`* ${lines[index]}`, '* `a <https://example.org/3>`_', `* Contributors: ${lines[index + 1]}`),
      ];
      const shared = [1, 2, 3, 4, 5].map(() => release('* Shared'));
      const packages = [...texts, ...shared].map((text, at) => ({
        name: at === 0 ? lines[index] : `p${at}_`,
        changelog: parseChangelog(text),
      }));
      const options = { format: 'rst', by: index % 2 ? 'package' : 'release', title: `Notes ${lines[index + 1]}` };
      return { notes: renderNotes(packages, options), text: textOf(packages[0].changelog.releases[0].body) };
    });
    docutils(cases.map(({ notes }) => notes)).forEach(({ warnings, text }, index) => {
      // A change that comes twice is listed once.
      const lost = lostWords(cases[index].text, text).filter((word) => !text.includes(word));
      expect({ warnings, lost }, cases[index].notes).toEqual({ warnings: [], lost: [] });
    });
  });
}
