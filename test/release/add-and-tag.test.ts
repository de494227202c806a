import { expect, test } from 'vitest';
import { add, tag } from '../../src/commands';
import { folderWith, manifest, read, release, section } from '../support/files';
import { rep132 } from '../support/programs';
import { call, changelog, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const withSections = (...sections) => folderWith(packageFiles('', { sections }));
const MARKER = '.. rep132-generated-through: 0123456789abcdef0123456789abcdef01234567';

test('add creates the file, and escapes the text', SLOW, () => {
  const cwd = folderWith({ 'package.xml': manifest() });
  expect(rep132(cwd, ['add', 'Pass *args to gain_']).status).toBe(0);
  rep132(cwd, ['add', '--', '- two']);
  expect(read(cwd, 'CHANGELOG.rst')).toBe(
    changelog('sonar', section('Forthcoming', '* Pass \\*args to gain\\_', '* \\- two')),
  );
});

test.each([
  ['creates the section', [], ['* New']],
  [
    'goes above the contributors',
    ['- Old', '- Contributors: A', '', MARKER],
    ['- Old', '- New', '- Contributors: A', '', MARKER],
  ],
  ['goes above the marker', [MARKER], ['* New', '', MARKER]],
  ['goes below a paragraph', ['Text.'], ['Text.', '', '* New']],
])('add %s', async (_, before, after) => {
  const cwd = withSections(...(before.length > 0 ? [section('Forthcoming', ...before)] : []), release());
  await call({ root: cwd }, add, { text: 'New' });
  expect(read(cwd, 'CHANGELOG.rst')).toBe(changelog('sonar', section('Forthcoming', ...after), release()));
});

test('a dry run with nothing to do says why', SLOW, () => {
  expect(repository().run('release --generate --no-push --dry-run').stderr).toMatch(/^Nothing to release.*\nDry run/);
});

test('add asks which of several packages', async () => {
  const root = folderWith({ ...packageFiles('aa'), ...packageFiles('bb') });
  expect(await call({ root }, add, { text: 'New' })).toMatchObject({
    exitCode: 2,
    said: expect.stringContaining('Name one'),
  });
});

test('tag stamps at any depth, and removes the marker', SLOW, () => {
  const cwd = withSections('1.1\n===', section('Forthcoming', '* New', '', MARKER), release());
  expect(rep132(cwd, 'tag --bump minor --date 2024-03-05').status).toBe(0);
  expect(read(cwd, 'CHANGELOG.rst')).toBe(
    changelog('sonar', '1.1\n===', section('1.1.0 (2024-03-05)', '* New'), release()),
  );
});

test('tag takes the version of the heading, and refuses a flag that disagrees', () => {
  const cwd = withSections(section('1.1.0 (forthcoming)'), release());
  for (const flags of ['--bump patch', '--version 2.0.0']) {
    expect(rep132(cwd, `tag ${flags}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^CHANGELOG.rst:5: error: this heading says 1.1.0/),
    });
  }
  expect(JSON.parse(rep132(cwd, 'tag --format json').stdout).version).toBe('1.1.0');
  expect(read(cwd, 'CHANGELOG.rst')).toMatch(/^1\.1\.0 \(\d{4}-\d\d-\d\d\)$/m);
});

test('tag has nothing to do without a pending section', async () => {
  expect(await call({ root: withSections(release()) }, tag)).toMatchObject({
    exitCode: 1,
    said: expect.stringContaining('nothing to stamp'),
  });
});
