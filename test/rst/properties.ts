/** The parser's promises over generated documents. `npm test` takes a small sample, and test/slow a wide one. */
import { expect, test } from 'vitest';
import { plainLines } from '../../src/emit/plain';
import { checkChangelog, parseChangelog } from '../../src/index';
import { parseRst } from '../../src/rst/parse';
import { lostWords, release } from '../support/files';
import { handWritten, linkedLine, rstDocument, sample, trickyLine } from '../support/generators';
import { docutils } from '../support/oracles';
import { testWith } from '../support/programs';

/** How docutils words the faults of each rule. Titles have several wordings, and count as one kind. */
const KINDS = [
  [/start-string without end-string/, 'rst-unclosed-markup'],
  [/Unknown target name|Anonymous hyperlink mismatch|Duplicate target name, cannot/, 'rst-unknown-target'],
  [/Undefined substitution/, 'rst-undefined-substitution'],
  [/Duplicate explicit target/, 'rst-duplicate-target'],
  [/Unexpected indentation/, 'rst-unexpected-indent'],
  [/ends without a blank line|Blank line required after table/, 'rst-unexpected-unindent'],
  [/Literal block expected/, 'rst-missing-literal-block'],
  [/Unexpected section title/, 'rst-misplaced-title'],
  [/Unknown directive/, 'rst-unknown-directive'],
  [/Unknown interpreted text role/, 'rst-unknown-role'],
];

function disagreements(texts) {
  return docutils(texts).flatMap((theirs, index) => {
    if (!theirs) return [];
    const text = texts[index];
    const rules = new Set(checkChangelog(text).map(({ rule }) => rule));
    const ours = {
      constructs: [...rules].filter((id) => id.startsWith('no-')).sort(),
      faulty: [...rules].some((id) => id.startsWith('rst-')),
      lost: [],
    };
    const wanted = { constructs: theirs.constructs, faulty: theirs.warnings.length > 0, lost: [] };
    // docutils reads the lines of a malformed table twice, or drops all that follows it. We do neither.
    if (theirs.warnings.includes('Malformed table.')) wanted.constructs = ours.constructs;
    // Where there is one warning, it has to be the same one.
    const kind = theirs.warnings.length === 1 && KINDS.find(([pattern]) => pattern.test(theirs.warnings[0]))?.[1];
    if (kind && !rules.has(kind) && !rules.has('rst-malformed-markup')) ours.faulty = [...rules];
    const [{ version, timestamp, body }] = parseChangelog(text).releases;
    const shown = [version, timestamp.iso, ...plainLines(body, { bullet: '*', width: Infinity })].join(' ');
    if (!wanted.faulty) ours.lost = lostWords(theirs.text, shown).filter((word) => !shown.includes(word));
    return JSON.stringify(ours) === JSON.stringify(wanted)
      ? []
      : [JSON.stringify({ text, ours, wanted, warnings: theirs.warnings })];
  });
}

export function testParser(runs) {
  testWith('python3-docutils')('agrees with docutils on constructs, faults and inline markup', () => {
    const lines = sample(trickyLine, runs).map((line) => release(`* ${line}`));
    expect(disagreements([...sample(rstDocument, runs), ...lines]).slice(0, 5)).toEqual([]);
  });

  test('the quick paths give the same tree as the general path', () => {
    const links = sample(linkedLine, runs * 4).map((line) => release(`* ${line.replaceAll('\n', '\n  ')}`));
    // The quick path gives up here after it has met two links.
    links.push(release('* `a <https://e.org/1>`_ `a <https://e.org/2>`_ *b*'));
    for (const text of [...sample(rstDocument, runs * 2), ...sample(handWritten, runs), ...links])
      expect(parseRst(text, true), text).toEqual(parseRst(text, false));
  });
}
