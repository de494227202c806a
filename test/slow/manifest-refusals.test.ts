import { expect } from 'vitest';
import { generatedManifests, verdicts } from '../manifest/generated';
import { testWith } from '../support/programs';

testWith('python3-catkin-pkg')('refuses exactly the manifests that catkin_pkg refuses, of 6,000', () => {
  const { disagreements, accepted, kinds } = verdicts(generatedManifests(6000, 2));
  expect(disagreements.slice(0, 8)).toEqual([]);
  expect(accepted).toBeGreaterThan(2000);
  expect(kinds.size).toBeGreaterThan(22);
});
