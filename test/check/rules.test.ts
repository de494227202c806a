import { expect, test } from 'vitest';
import { sections } from '../../src/check/examples';
import { RULES } from '../../src/check/registry';
import { MAX_LISTED_FINDINGS } from '../../src/check/run';
import { check } from '../../src/commands';
import { checkChangelog, fixChangelog } from '../../src/index';
import { MAX_FAULTS } from '../../src/rst/faults';
import { folderWith, release, section, write } from '../support/files';
import { docutils } from '../support/oracles';
import { ENV, testWith } from '../support/programs';
import { repository } from '../support/repository';
import { SLOW } from '../support/slow';

const ALL_ON = { rules: { 'version-gap': 'info', 'sub-bullet-spacing': 'info' } };

const SAVED = {
  'CHANGELOG.rst (saved as Windows-1252)': (text) => Buffer.from(text, 'latin1'),
  'CHANGELOG.rst (saved with a byte order mark)': (text) => `\ufeff${text}`,
};

/** The rules that an example breaks. */
async function rulesIn(example) {
  if (typeof example === 'string') return checkChangelog(example, ALL_ON).map(({ rule }) => rule);
  const entries = Object.entries(example).map(([path, text]) =>
    SAVED[path] ? ['CHANGELOG.rst', SAVED[path](text)] : [path, text],
  );
  const [before, now] = [true, false].map((old) =>
    Object.fromEntries(
      entries
        .filter(([path]) => path.startsWith('before/') === old)
        .map(([path, text]) => [path.replace('before/', ''), text]),
    ),
  );
  const compared = Object.keys(before).length > 0;
  const root = write(compared ? repository(before).root : folderWith(), now);
  const { findings } = await check(root, { env: ENV, ...(compared && { since: 'HEAD', requireEntry: true }) });
  return findings.map(({ rule }) => rule);
}

test.each(RULES.map((rule) => [rule.id, rule]))(
  '%s fires on its wrong example, and not on its right one',
  async (id, { wrong, right, fix }) => {
    expect(await rulesIn(wrong)).toContain(id);
    expect((await rulesIn(right)).filter((rule) => rule !== 'changelog-missing')).toEqual([]);
    const fixable =
      typeof wrong === 'string' &&
      checkChangelog(wrong, ALL_ON).some((finding) => finding.rule === id && finding.fixable);
    // These fix only a bullet that happens to look like the construct, and their examples are the real thing.
    const onlyBullets = fix?.does.startsWith('Escapes the start of a one-line bullet');
    expect(fixable).toBe(!!fix && !onlyBullets);
    if (fixable) expect(fixChangelog(wrong, ALL_ON)).toBe(right);
  },
);

testWith('python3-docutils')('an id starts with rst- exactly when docutils warns', SLOW, () => {
  const rules = RULES.filter(
    ({ id, wrong }) => typeof wrong === 'string' && !['conflict-marker', 'non-breaking-space'].includes(id),
  );
  const warned = docutils(rules.map(({ wrong }) => wrong)).map(({ warnings }, index) => [
    rules[index].id,
    warnings.length > 0,
  ]);
  expect(warned).toEqual(rules.map(({ id }) => [id, id.startsWith('rst-')]));
});

test('a comment silences a rule for its own section only', () => {
  const text = `${section('Forthcoming', '* *a', '', '.. rep132-disable: rst-unclosed-markup, no-table')}\n${release('* *b')}`;
  expect(checkChangelog(text)).toMatchObject([{ rule: 'rst-unclosed-markup', line: 9 }]);
});

test('findings past the limit are counted, and a silenced one does not count', () => {
  const many = (count) => `* ${'*a\n  '.repeat(count)}b`;
  const silenced = section('Forthcoming', many(50), '', '.. rep132-disable: rst-unclosed-markup');
  const findings = checkChangelog(`${silenced}\n${release(many(MAX_LISTED_FINDINGS + 7))}`);
  expect(findings).toHaveLength(MAX_LISTED_FINDINGS + 1);
  expect(findings.at(-1)).toMatchObject({ severity: 'warning', message: expect.stringContaining('has 7 more') });
});

test('faults past what the parser keeps are still counted, and such a file is not fixed', () => {
  const text = release(`* x${' *a'.repeat(MAX_FAULTS + 5)}`);
  const findings = checkChangelog(text, { rules: { 'rst-long-line': 'off' } });
  expect(findings.at(-1).message).toContain(`has ${MAX_FAULTS + 5 - MAX_LISTED_FINDINGS} more`);
  expect([findings.some(({ fixable }) => fixable), fixChangelog(text) === text]).toEqual([false, true]);
});

test('the library takes severities, and refuses an unknown rule', () => {
  expect(checkChangelog(release('* *a'), { rules: { 'rst-unclosed-markup': 'error' } })).toEqual([
    {
      file: 'CHANGELOG.rst',
      line: 3,
      column: 3,
      endColumn: 4,
      rule: 'rst-unclosed-markup',
      severity: 'error',
      message: expect.any(String),
      fixable: true,
    },
  ]);
  expect(() => checkChangelog('', { rules: { nope: 'off' } })).toThrow(/no rule "nope"/);
});

test('version-gap is off until it gets a severity', () => {
  const text = sections('1.0.2 (2024-02-01)', '1.0.0 (2024-01-10)');
  expect(checkChangelog(text)).toEqual([]);
  expect(checkChangelog(text, { rules: { 'version-gap': 'warning' } })).toMatchObject([{ severity: 'warning' }]);
});

test('each reversed block of releases is one finding', () => {
  const versions = ['3.0.0', '2.0.0', '2.1.0', '2.2.0', '2.3.0', '1.0.0', '1.1.0'];
  expect(checkChangelog(sections(...versions.map((version) => `${version} (2024-01-10)`)))).toMatchObject([
    { rule: 'version-order', line: 7, message: expect.stringContaining('4 releases from 2.0.0 to 2.3.0') },
    { rule: 'version-order', line: 19, message: expect.stringContaining('1.1.0 is below the older 1.0.0') },
  ]);
});
