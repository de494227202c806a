/** The text of the question that `release` asks. */
import { expect, test } from 'vitest';
import { release, section } from '../support/files';
import { rejected, run } from '../support/releasing';
import { packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

async function questionOf(repo, options = {}) {
  let asked;
  await run(repo, { ...options, confirm: (question) => ((asked = question), false) });
  return asked;
}
const withEntries = (name, text) => packageFiles(name, { sections: [section('Forthcoming', text), release()] });

test('has each entry once, also from below the title of a group, and no addresses', SLOW, async () => {
  const shared = '* Fix the drift (`#12 <https://example.org/12>`_)';
  const repo = repository({
    ...withEntries('lidar', `* Fixes\n\n  ${shared}\n  * Close the port\n\n* Contributors: Dev One`),
    ...withEntries('sonar', shared),
  });
  expect(await questionOf(repo, { tag: false })).toBe(`
lidar:
  * Close the port
All 2 packages:
  * Fix the drift (#12)

Release:  2 packages from 1.0.0 to 1.0.1, with 2 entries
Tag:      none, until the pull request is merged
Push:     nothing
Go on?`);
});

test('is cut to a screen of 80 columns', async () => {
  const entries = Array.from({ length: 30 }, (_, index) => `* Change ${index} ${'word '.repeat(20)}`);
  const question = await questionOf(repository(withEntries('', entries.join('\n'))), { push: false });
  expect(question).toMatch(/Change 7 .*\n.*\n\.\.\. and 22 more\. .*\n\n.*with 30 entries/);
  expect(question.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('for a release that is committed, shows its entries and commit', SLOW, async () => {
  const { repo } = await rejected();
  expect(await questionOf(repo)).toMatch(/\* New\n\n.* from 1.0.0 to 1.1.0, .*\nTag: +1.1.0, on the commit \w+\n/);
});

test('names a package whose section has only its contributors', SLOW, async () => {
  const repo = repository({ ...withEntries('lidar', '* Contributors: Dev One'), ...withEntries('sonar', '* Tune') });
  expect(await questionOf(repo, { tag: false })).toContain('Only contributors, and no entry: lidar.\nGo on?');
});
