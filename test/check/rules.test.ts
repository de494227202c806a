import { expect, test } from 'vitest';
import { RULES } from '../../src/check/registry';
import { checkChangelog, fixChangelog } from '../../src/index';
import { folderWith, release, section, write } from '../support/files';
import { docutils } from '../support/oracles';
import { findingsOf, testWith } from '../support/programs';
import { repository } from '../support/repository';

/** The rules that an example breaks. */
function rulesIn(example) {
  if (typeof example === 'string') return checkChangelog(example).map(({ rule }) => rule);
  const entries = Object.entries(example).map(([path, text]) =>
    path.includes('Windows-1252') ? ['CHANGELOG.rst', Buffer.from(text, 'latin1')] : [path, text],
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
  return findingsOf(root, compared ? '--since HEAD --require-entry' : '').map(({ rule }) => rule);
}

test.each(RULES.map((rule) => [rule.id, rule]))(
  '%s fires on its wrong example, and not on its right one',
  (id, { wrong, right, fix }) => {
    expect(rulesIn(wrong)).toContain(id);
    expect(rulesIn(right).filter((rule) => rule !== 'changelog-missing')).toEqual([]);
    const fixable =
      typeof wrong === 'string' && checkChangelog(wrong).some((finding) => finding.rule === id && finding.fixable);
    if (fixable) expect([typeof fix.does, fixChangelog(wrong)]).toEqual(['string', right]);
  },
);

testWith('python3-docutils')('an id starts with rst- exactly when docutils warns', () => {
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
