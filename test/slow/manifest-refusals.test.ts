import { expect } from 'vitest';
import { generatedManifests, verdicts } from '../manifest/generated';
import { testWith } from '../support/programs';

testWith('python3-catkin-pkg')('refuses exactly the manifests that catkin_pkg refuses, of 10,000', () => {
  const { disagreements, accepted, kinds } = verdicts(generatedManifests(10_000, 2));
  expect(disagreements.slice(0, 8)).toEqual([]);
  expect(accepted).toBeGreaterThan(3000);
  expect(kinds.size).toBeGreaterThan(22);
});
