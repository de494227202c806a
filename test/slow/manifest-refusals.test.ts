import { expect, test } from 'vitest';
import { comparePlainXml, generatedManifests, verdicts } from '../manifest/generated';
import { testWith } from '../support/programs';

testWith('python3-catkin-pkg')('refuses exactly the manifests that catkin_pkg refuses, of 6,000', () => {
  const { disagreements, accepted, kinds } = verdicts(generatedManifests(6000, 2));
  expect(disagreements.slice(0, 8)).toEqual([]);
  expect(accepted).toBeGreaterThan(2000);
  expect(kinds.size).toBeGreaterThan(22);
});

test('the fast XML reader gives the tree of the general one, or nothing, on 100,000 texts', () => {
  const { taken, wrong } = comparePlainXml(generatedManifests(2000, 4), 98_000, 2);
  expect(wrong.slice(0, 8)).toEqual([]);
  expect(taken).toBeGreaterThan(30_000);
});
