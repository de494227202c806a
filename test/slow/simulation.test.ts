/** Random team histories on real git. `RUNS=1000 SEED=7 npx vitest run --mode slow simulation` searches further. */
import { expect, test } from 'vitest';
import { folderWith } from '../support/files';
import { sample } from '../support/generators';
import { play, teamHistory } from '../support/team';

test.each(sample(teamHistory, 15).map((history, index) => [index, history]))(
  'history %i loses no commit, and its tags keep their promises',
  async (_, history) => {
    await expect(play(folderWith(), history)).resolves.toBeDefined();
  },
);
