/** Random releases by every route, on real git. `RUNS=1000 SEED=7 npx vitest run --mode slow release-routes` searches further. */
import { afterAll, expect } from 'vitest';
import { folderWith } from '../support/files';
import { sample } from '../support/generators';
import { testWith } from '../support/programs';
import { startCatkinReader } from '../support/release-routes/catkin-reader';
import { releaseHistory } from '../support/release-routes/histories';
import { play } from '../support/release-routes/play';

const test = testWith('python3-catkin-pkg');
let catkin;
afterAll(() => catkin?.stop());

for (const [index, history] of sample(releaseHistory, 15).entries()) {
  test(`history ${index} reaches a release by following the advice, and pushes only right tags`, async () => {
    catkin ??= startCatkinReader();
    expect(await play(folderWith(), history, catkin)).not.toEqual([]);
  });
}
