import { expect, test } from 'vitest';
import { rules } from '../../src/commands/index';
import { parseConfig } from '../../src/config/schema';
import { checkChangelog } from '../../src/index';
import { release } from '../support/files';

test.each([
  ['no-tables', 'Did you mean "no-table"?'],
  ['unknown-target', 'Did you mean "rst-unknown-target"?'],
  ['version_gap', 'Did you mean "version-gap"?'],
  ['spelling', 'Run "rep132 rules" for the ids.'],
])('the id %s gets the same advice wherever it is typed', async (id, advice) => {
  await expect(rules('.', { id })).rejects.toThrow(advice);
  expect(() => parseConfig(JSON.stringify({ rules: { [id]: 'off' } }))).toThrow(advice);
  expect(() => checkChangelog('', { rules: { [id]: 'off' } })).toThrow(advice);
  expect(checkChangelog(release(`.. rep132-disable: ${id}`))).toContainEqual(
    expect.objectContaining({ rule: 'unknown-rule', message: expect.stringContaining(advice) }),
  );
});

test('a mistyped setting gets a suggestion too', () => {
  expect(() => parseConfig('{"generate": {"only_merges": true}}')).toThrow('Did you mean "onlyMerges"?');
});
