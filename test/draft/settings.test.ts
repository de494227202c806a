import { expect, test } from 'vitest';
import { add, generate, release } from '../../src/commands/index';
import { manifest } from '../support/files';
import { builtOnce, call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const CONFIG = JSON.stringify({
  generate: {
    onlyMerges: true,
    fullMessages: true,
    skipContributors: true,
    linkTemplates: ['https://tracker.example.org/{id}'],
  },
});

/** Only the package `a` has the config. */
const twoPackages = builtOnce(() => {
  const repo = repository({ ...packageFiles('a'), ...packageFiles('b'), 'a/.rep132.json': CONFIG });
  repo.commit('Squashed (#4)\n\nThe body.', { 'a/1': '', 'b/1': '' });
  repo.commit('Direct', { 'a/2': '', 'b/2': '' });
  return repo;
});

const CONFIGURED = '-\n* Squashed (`#4 <https://tracker.example.org/4>`_)\n\n  The body.\n\n';
const PLAIN = '-\n* Direct\n* Squashed (#4)\n* Contributors: Dev One\n';

test.each([
  ['generate', generate, {}],
  ['release --generate', release, { generate: true, tag: false, nonInteractive: true }],
])('%s drafts each package by its own config', SLOW, async (_, command, options) => {
  const repo = twoPackages();
  expect(await call(repo, command, options)).toMatchObject({ exitCode: 0 });
  expect(repo.read('a/CHANGELOG.rst')).toContain(CONFIGURED);
  expect(repo.read('a/CHANGELOG.rst')).not.toContain('Contributors');
  expect(repo.read('b/CHANGELOG.rst')).toContain(PLAIN);
});

test.each(['--no-only-merges', '--skip-merges'])('flags turn each setting off, with %s', SLOW, (flag) => {
  const repo = twoPackages();
  expect(repo.run(`generate a ${flag} --no-full-messages --no-skip-contributors --no-link-template`).status).toBe(0);
  expect(repo.read('a/CHANGELOG.rst')).toContain(PLAIN);
});

test("add uses the config's link templates, unless it is given others", SLOW, async () => {
  const repo = repository({ ...packageFiles(''), '.rep132.json': CONFIG });
  expect((await call(repo, add, { text: 'One #1' })).said).toBe('');
  await call(repo, add, { text: 'Two #2', linkTemplate: ['https://other.example.org/{id}'] });
  expect(repo.read()).toContain('`#1 <https://tracker.example.org/1>`_\n* Two `#2 <https://other.example.org/2>`_');
});

test('a package under "ignore" gets no new changelog, but the one that it has is drafted', async () => {
  const repo = repository({
    ...packageFiles('vendor_kept'),
    'third_party/x/package.xml': manifest({ name: 'xx' }),
    'named/package.xml': manifest({ name: 'named' }),
    'fresh/package.xml': manifest({ name: 'fresh' }),
    '.rep132.json': JSON.stringify({ ignore: ['third_party/', 'vendor_kept', 'named/CHANGELOG.rst'] }),
  });
  repo.commit('Change all', { 'vendor_kept/1': '', 'third_party/x/1': '', 'named/1': '', 'fresh/1': '' });
  for (const all of [false, true]) {
    const { files, said } = await call(repo, generate, { all, dryRun: true });
    expect(files.map(({ path }) => path)).toEqual(['fresh/CHANGELOG.rst', 'vendor_kept/CHANGELOG.rst']);
    expect(said).toMatch(all ? /^$/ : /^: note: fresh has past releases.*$/);
  }
  expect(await call(repo, generate, { path: 'named' })).toMatchObject({
    files: [],
    said: expect.stringContaining('remove it from that list'),
  });
});
