/** Mutates the samples and feeds them to each reader. FUZZ_SECONDS=600 makes it a long run, and SEED another one. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTimestamp } from '../../src/changelog/timestamp';
import { RULES } from '../../src/check/registry';
import { notesContext, notesText } from '../../src/emit/notes/notes';
import { convert } from '../../src/import/convert';
import {
  checkChangelog,
  fixChangelog,
  InputError,
  parseChangelog,
  parseManifest,
  renderDebian,
  renderRpm,
} from '../../src/index';
import { readManifest } from '../../src/manifest/parse';
import { bumpManifest } from '../../src/release/bump';
import { addToPending } from '../../src/release/pending';
import { read, ROOT } from '../support/files';
import { rstDocument, trickyLine } from '../support/generators';

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const LAYOUT = [
  '\n',
  '\n\n',
  '\n  ',
  '\n* ',
  '\n- ',
  '\n## ',
  '\n=== ',
  '\n----\n',
  '\r\n',
  '\r',
  '\t',
  ' ',
  '\u00a0',
  '\u2028',
  '\ufeff',
  '\0',
  '\x0c',
  '0',
  '99',
];

/** One of the seeds, with pieces cut out, put in, and copied from another place in it. */
function mutated(seeds) {
  const piece = fc.oneof(
    fc.constantFrom('', ...LAYOUT),
    fc.constantFrom(...LAYOUT),
    trickyLine,
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.noBias(fc.nat(5000)),
  );
  const mutation = fc.tuple(fc.noBias(fc.nat(5000)), fc.constantFrom(0, 0, 1, 2, 9), piece);
  return fc.tuple(seeds, fc.array(mutation, { maxLength: 8 })).map(([seed, mutations]) =>
    mutations.reduce((text, [place, cut, put]) => {
      const at = place % (text.length + 1);
      const inserted = typeof put === 'string' ? put : text.slice(put % (text.length + 1)).slice(0, put % 60);
      return text.slice(0, at) + inserted + text.slice(at + cut);
    }, seed),
  );
}

/** The result, or nothing after a clear refusal. Any other error fails the test. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function fuzz(name, seeds, holds) {
  test(name, { timeout: SECONDS * 1000 + 120_000 }, () => {
    const budget = SECONDS > 0 ? { numRuns: Infinity, interruptAfterTimeLimit: SECONDS * 1000 } : { numRuns: 1000 };
    let runs = 0;
    fc.assert(
      fc.property(mutated(seeds), (text) => void (runs++, holds(text))),
      { seed: Number(process.env.SEED ?? 132), ...budget },
    );
    if (SECONDS > 0) console.log(`${name}: ${runs} inputs`);
  });
}

const RST = read(ROOT, 'samples/rover/sonar_driver/CHANGELOG.rst');
const SIGNED = { name: 'sonar', maintainer: { name: 'A', email: 'a@example.org' }, now: 1e9 };
const EXAMPLES = RULES.map(({ wrong }) => wrong).filter((text) => typeof text === 'string' && text.length < 500);

fuzz('rst', fc.oneof(fc.constant(RST), fc.constantFrom(...EXAMPLES), rstDocument), (text) => {
  const changelog = parseChangelog(text);
  for (const { line, column, endColumn } of checkChangelog(text))
    expect(line >= 1 && column >= 1 && endColumn > column).toBe(true);
  const fixed = fixChangelog(text);
  expect(fixChangelog(fixed)).toBe(fixed);
  expect(unlessRefused(() => renderDebian(changelog, SIGNED)) ?? '').not.toMatch(/^ {2,}-- |[^\P{Cc}\n]/mu);
  expect(unlessRefused(() => renderRpm(changelog, SIGNED))?.slice(1) ?? '').not.toMatch(/^ *[#%]/m);
  for (const format of ['html', 'markdown']) notesText(notesContext([{ name: 'sonar', changelog }], {}, ''), format);
  unlessRefused(() =>
    addToPending(text, 'sonar', {
      bullets: [[{ type: 'paragraph', spans: [{ type: 'text', text: 'New' }] }]],
      contributors: ['A'],
      through: 'abcdef0',
    }),
  );
});

fuzz(
  'timestamp',
  fc.constantFrom(
    '2024-01-10',
    '2024-02-29 23:59:59 -0730',
    'Wed, 10 Jan 2024 10:00:00 +0000',
    '13/04/2024 3:05 PM',
    '20240110',
  ),
  (text) => {
    const { timestamp } = readTimestamp(text);
    if (!timestamp) return;
    const utc = timestamp.offsetMinutes === null && timestamp.precision !== 'day' ? 'Z' : '';
    expect(Date.parse(timestamp.iso + utc) / 1000).toBe(timestamp.epoch);
  },
);

fuzz('manifest', fc.constant(read(ROOT, 'samples/rover/sonar_driver/package.xml')), (text) => {
  const source = unlessRefused(() => readManifest(text));
  if (source)
    expect(parseManifest(bumpManifest(source, '9.9.9', true))).toEqual({ ...source.manifest, version: '9.9.9' });
});

const FOREIGN = [
  read(ROOT, 'samples/import/CHANGELOG.md'),
  renderDebian(parseChangelog(RST), SIGNED),
  "= 1.0 =\n== 1.0.1 (2024-01-10) ==\n * [[a|b]] '''c''' <<Ticket(ros 1)>>\n  * `d`\n{{{\ne\n}}}\n== 1.0.0 ==\n## f\n 1. g\n",
];

fuzz('import', fc.constantFrom(...FOREIGN), (text) => {
  for (const format of ['markdown', 'debian', 'moin']) {
    const result = unlessRefused(() => convert(text, format, 'sonar', ''));
    expect(
      checkChangelog(result?.text ?? '').filter(
        ({ severity, rule }) => severity === 'error' || rule.startsWith('rst-'),
      ),
    ).toEqual([]);
  }
});
