/** What the library does with the names of options. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as commands from '../src/commands/index';
import { parseChangelog, renderDebian, renderNotes } from '../src/index';
import { RunError } from '../src/text/errors';
import { replaceFlags } from '../src/text/flags';
import { folderWith, manifest, release, ROOT, section } from './support/files';
import { ENV, run } from './support/programs';
import { repository, withRemote } from './support/repository';

test('no misspelling of dryRun or push makes a release', async () => {
  const repo = repository({
    'package.xml': manifest(),
    'CHANGELOG.rst': `${section('Forthcoming', '* Next')}\n${release('* First')}`,
  });
  const remote = withRemote(repo);
  const misspellings = {
    dryRun: ['dryrun', 'dry_run', 'dry-run', '--dry-run', 'DryRun', 'dyrRun', 'dry', 'isDryRun', 'dryRunOnly'],
    push: ['noPush', 'no_push', 'no-push', 'nopush', 'skipPush', 'doNotPush', 'pushTags', 'psuh'],
    tag: ['noTag', 'skip_tag', 'tags'],
  };
  for (const [meant, names] of Object.entries(misspellings)) {
    for (const name of names) {
      const error = await commands.release(repo.root, { env: ENV, [name]: true }).catch((error) => error);
      expect(error, name).toBeInstanceOf(RunError);
      expect(error.message).toContain(`"${name}", so nothing was done. Did you mean \`${meant}\`?`);
    }
  }
  for (const options of [{ push: 'false' }, { push: 0 }, { tag: 'No' }, { tag: 'v2.0.0' }, { edit: true }])
    await expect(commands.release(repo.root, { env: ENV, ...options })).rejects.toThrow('so nothing was done');
  expect([repo.git('tag'), remote.git('tag')]).toEqual(['1.0.0', '1.0.0']);

  const inherited = Object.create({ env: ENV, dryRun: true });
  expect(await commands.release(repo.root, inherited)).toMatchObject({
    dryRun: true,
    tag: '1.0.1',
    summary: expect.stringMatching(/^Dry run: nothing was changed/),
  });
});

test.each(Object.keys(commands))('%s checks the names of its options', async (name) => {
  await expect(commands[name](folderWith(), { onMesage() {} })).rejects.toThrow('Did you mean `onMessage`?');
});

test('any other unknown option is a warning, in the result, in an error and for the listener', async () => {
  const heard = [];
  const options = { colour: true, unset: undefined, onMessage: (message) => heard.push(message) };
  const warnings = [{ severity: 'warning', message: 'this command has no option "colour". Leave it out.' }];
  expect(await commands.rules('.', options)).toMatchObject({ exitCode: 0, messages: warnings });
  expect(heard).toEqual(warnings);
  await expect(commands.rules('.', { ...options, id: 'none' })).rejects.toMatchObject({ messages: warnings });
});

test.each([
  ['--dry-run shows it. Add --fix.', '`dryRun` shows it. Add `fix`.'],
  ['Use --no-push, or add -y, to go on.', 'Use `push: false`, or add `nonInteractive`, to go on.'],
  ['Release with --bump minor.', 'Release with `bump: "minor"`.'],
  ['Write --tag-format "{version}" or --branch NAME.', 'Write `tagFormat: "{version}"` or `branch: "NAME"`.'],
  ['Add "--branch jazzy", or not.', 'Add `branch: "jazzy"`, or not.'],
  ['Run "git push --dry-run" or "rep132 check --fix".'],
  ['It lacks:\n  1234567 Add --fix\nof a clone made with --filter, in a--fix.'],
])('flags become options in %j', (message, expected = message) => {
  const known = ['dryRun', 'fix', 'push', 'nonInteractive', 'bump', 'tagFormat', 'branch'];
  expect(replaceFlags(message, known)).toBe(expected);
});

test('a warning names options too', async () => {
  const cwd = folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': section('1.0.0', '* First') });
  const { messages } = await commands.debian(cwd, { env: ENV });
  expect(messages).toMatchObject([{ message: expect.stringContaining('Use `date` or') }]);
});

test('an uncaught error prints short lines, and names options', () => {
  const program = `require(${JSON.stringify(join(ROOT, 'dist/commands.js'))}).check('.', { dryRun: true })`;
  const { status, stderr } = run(process.execPath, ['-e', program], { cwd: folderWith() });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^RunError: .*`dryRun`/m);
  expect(stderr.split('\n').filter((line) => line.length > 250)).toEqual([]);
});

test('the converters of the root entry name their options', () => {
  const changelog = parseChangelog(release('* First'));
  expect(() => renderDebian(changelog, {})).toThrow('with `name`.');
  expect(() => renderDebian(changelog, { name: 'sonar' })).toThrow('with `maintainer: { name, email }`.');
  expect(() => renderNotes(changelog, { release: 'x' })).toThrow('`release`');
});
