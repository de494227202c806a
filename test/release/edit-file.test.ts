/** The file that `release --edit` opens. test/slow/release-edit.test.ts has the whole command. */
import { expect, test } from 'vitest';
import { runInEnvironment } from '../../src/host/environment';
import { formatEditFile, listEditableSections, parseEditFile } from '../../src/release/edit-file';
import { findPackagesAround, loadEditable } from '../../src/workspace/editable';
import { folderWith } from '../support/files';
import { ENV } from '../support/programs';
import { PENDING_SECTIONS } from '../support/releasing';
import { packageFiles } from '../support/repository';

/** The changes to two changelogs, after `edit` has changed the text that the editor gets. */
function changesAfter(edit) {
  const options = { sections: PENDING_SECTIONS };
  const cwd = folderWith({ ...packageFiles('lidar', options), ...packageFiles('sonar', options) });
  const packages = runInEnvironment({ cwd, env: ENV }, () => findPackagesAround('.').map(loadEditable));
  const sections = listEditableSections(
    packages.map((pkg) => ({ ...pkg, gitPaths: { changelog: pkg.changelogPath } })),
    '1.0.1',
  );
  return parseEditFile(edit(formatEditFile('1.0.1', sections, [])), sections);
}

test('an edit goes to the changelog that is named above it', () => {
  expect(changesAfter((text) => `${text}* More\n`)).toMatchObject([
    { path: 'sonar/CHANGELOG.rst', after: expect.stringContaining('* New\n* More\n\n1.0.0') },
  ]);
});

test.each([
  ['the line ".. ===== sonar/CHANGELOG.rst" is missing', (text) => text.replace(/.*== sonar.*/, '')],
  ['"radar/CHANGELOG.rst" is not a changelog of this release', (text) => text.replace('== sonar', '== radar')],
  ['lidar/CHANGELOG.rst is named twice', (text) => text.replace('== sonar', '== lidar')],
  ['this text belongs to no changelog', (text) => `* Above\n${text}`],
  ['has an underlined heading', (text) => `${text}\n2.0.0\n-----\n`],
])('an edit is refused with: %s', (message, edit) => {
  expect(() => changesAfter(edit)).toThrow(message);
});
