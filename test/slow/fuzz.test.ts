/** Mutates the samples and feeds them to each reader. FUZZ_SECONDS=600 makes it a long run, and SEED another one. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTimestamp } from '../../src/changelog/timestamp';
import { versionKey } from '../../src/changelog/version';
import { RULES } from '../../src/check/registry';
import { addToPending } from '../../src/draft/pending';
import { renderNotes } from '../../src/emit/notes/notes';
import { importChangelog } from '../../src/import/import';
import {
  checkChangelog,
  fixChangelog,
  InputError,
  parseChangelog,
  parseManifest,
  renderDebian,
  renderRpm,
} from '../../src/index';
import { parseManifestSource } from '../../src/manifest/parse';
import { bumpManifest } from '../../src/version-files/package-xml';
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

/**
 * `holds` returns the names of the steps that took the input. A refusal proves nothing, so each step in `shares` has to
 * take at least that share of the inputs.
 */
function fuzz(name, seeds, shares, holds) {
  test(name, { timeout: SECONDS * 1000 + 120_000 }, () => {
    const budget = SECONDS > 0 ? { numRuns: Infinity, interruptAfterTimeLimit: SECONDS * 1000 } : { numRuns: 1000 };
    const taken = {};
    let runs = 0;
    fc.assert(
      fc.property(mutated(seeds), (text) => {
        runs++;
        for (const step of holds(text)) taken[step] = (taken[step] ?? 0) + 1;
      }),
      { seed: Number(process.env.SEED ?? 132), ...budget },
    );
    if (SECONDS > 0) console.log(`${name}: ${runs} inputs`, taken);
    for (const [step, share] of Object.entries(shares)) expect((taken[step] ?? 0) / runs, step).toBeGreaterThan(share);
  });
}

/** The names of the results that are there. */
const given = (results) => Object.keys(results).filter((name) => results[name]);

const RST = read(ROOT, 'samples/rover/sonar_driver/CHANGELOG.rst');
const SIGNED = { name: 'sonar', maintainer: { name: 'A', email: 'a@example.org' }, now: 1e9 };
const EXAMPLES = RULES.map(({ wrong }) => wrong).filter((text) => typeof text === 'string' && text.length < 500);

const RST_SHARES = { findings: 0.4, fixed: 0.2, debian: 0.5, rpm: 0.5, notes: 0.5, added: 0.5 };

fuzz('rst', fc.oneof(fc.constant(RST), fc.constantFrom(...EXAMPLES), rstDocument), RST_SHARES, (text) => {
  const changelog = parseChangelog(text);
  const findings = checkChangelog(text);
  for (const { line, column, endColumn } of findings) expect(line >= 1 && column >= 1 && endColumn > column).toBe(true);
  const fixed = fixChangelog(text);
  expect(fixChangelog(fixed)).toBe(fixed);
  const [debian, rpm] = [renderDebian, renderRpm].map((render) => unlessRefused(() => render(changelog, SIGNED)));
  if (debian) expect(debian).not.toMatch(/^ {2,}-- |[^\P{Cc}\n]/mu);
  if (rpm) expect(rpm.slice(1)).not.toMatch(/^ *[#%]/m);
  const notes = ['html', 'markdown', 'text', 'rst'].map((format) =>
    unlessRefused(() => renderNotes(changelog, { format })),
  );
  for (const page of notes.filter(Boolean)) {
    expect(page).not.toMatch(/[^\P{Cc}\n\t]/u);
    for (const { version } of changelog.releases) expect(page).toContain(versionKey(version));
  }
  const added = unlessRefused(() =>
    addToPending(text, 'sonar', {
      bullets: [[{ type: 'paragraph', spans: [{ type: 'text', text: 'Newly added' }] }]],
      contributors: [['A']],
      markers: { through: ['abcdef0'], offered: ['0123456789ab'] },
    }),
  );
  if (added) expect(JSON.stringify(parseChangelog(added).pending)).toContain('Newly added');
  return given({
    findings: findings.length > 0,
    fixed: fixed !== text,
    debian,
    rpm,
    notes: notes.every(Boolean) && changelog.releases.length > 0,
    added,
  });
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
  { read: 0.1 },
  (text) => {
    const { timestamp } = parseTimestamp(text);
    if (!timestamp) return [];
    const utc = timestamp.offsetMinutes === null && timestamp.precision !== 'day' ? 'Z' : '';
    expect(Date.parse(timestamp.iso + utc) / 1000).toBe(timestamp.epoch);
    return ['read'];
  },
);

fuzz('manifest', fc.constant(read(ROOT, 'samples/rover/sonar_driver/package.xml')), { source: 0.1 }, (text) => {
  const source = unlessRefused(() => parseManifestSource(text));
  if (source)
    expect(parseManifest(bumpManifest(source, '9.9.9', true))).toEqual({ ...source.manifest, version: '9.9.9' });
  return given({ source });
});

const FOREIGN = [
  read(ROOT, 'samples/import/CHANGELOG.md'),
  renderDebian(parseChangelog(RST), SIGNED),
  "= 1.0 =\n== 1.0.1 (2024-01-10) ==\n * [[a|b]] '''c''' <<Ticket(ros 1)>>\n  * `d`\n{{{\ne\n}}}\n== 1.0.0 ==\n## f\n 1. g\n",
];

// Each format has a third of the seeds.
fuzz('import', fc.constantFrom(...FOREIGN), { markdown: 0.25, debian: 0.25, moin: 0.25 }, (text) =>
  ['markdown', 'debian', 'moin'].filter((from) => {
    const result = unlessRefused(() => importChangelog(text, { from, name: 'sonar' }));
    if (result === undefined) return false;
    const { pending, releases } = parseChangelog(result);
    expect(releases.length + (pending ? 1 : 0)).toBeGreaterThan(0);
    expect(
      checkChangelog(result).filter(({ severity, rule }) => severity === 'error' || rule.startsWith('rst-')),
    ).toEqual([]);
    return true;
  }),
);
