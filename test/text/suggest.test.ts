import { expect, test } from 'vitest';
import { didYouMean, findSimilar } from '../../src/text/suggest';

const KNOWN = ['dryRun', 'push', 'path', 'to', 'minor', 'major', 'rst-unknown-target', 'version-gap', 'version-order'];

test.each([
  ['dryrun', 'dryRun'],
  ['--DRY_RUN', 'dryRun'],
  ['dyrRun', 'dryRun'],
  ['dry', 'dryRun'],
  ['psh', 'push'],
  ['paths', 'path'],
  ['mayor', 'major'],
  ['To', 'to'],
  ['verison-oder', 'version-order'],
  ['unknown-target', 'rst-unknown-target'],
])('%s is taken for %s', (typed, meant) => {
  expect(findSimilar(typed, KNOWN)).toBe(meant);
});

test.each(['', 'tp', 'posts', 'version', 'colour', 'x'.repeat(100_000)])(
  'case %# is like none of the names',
  (typed) => {
    expect(findSimilar(typed, KNOWN)).toBeUndefined();
  },
);

test('the suggestion is a sentence', () => {
  expect(didYouMean('minro', KNOWN)).toBe('Did you mean "minor"?');
  expect(didYouMean('colour', KNOWN)).toBeUndefined();
});
