/** What the library does with the names and the kinds of its arguments. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as commands from '../src/commands/index';
import * as library from '../src/index';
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
  const warnings = [{ severity: 'warning', message: 'there is no option "colour". Leave it out.' }];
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
  expect(() => renderDebian(changelog, { name: 'sonar' })).toThrow('with `maintainer: "Name <name@example.org>"`.');
  expect(() => renderNotes(changelog, { release: 'x' })).toThrow('`release`');
});

const CHANGELOG = parseChangelog(release('* First'));
const PACKAGE = { manifest: library.parseManifest(manifest()) };

test.each([
  ['renderDebian', [release('* First'), PACKAGE], '`changelog` is the string "1.0.0'],
  ['renderRpm', [undefined, PACKAGE], '`changelog` is missing'],
  ['renderRpm', [PACKAGE, CHANGELOG], '`changelog` is another kind of object'],
  ['renderDebian', [CHANGELOG, 'sonar'], '`options` is the string "sonar"'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, rosdistro: 'jazzy' }], 'Did you mean `rosDistro`?'],
  ['renderDebian', [CHANGELOG, { manifest: manifest() }], 'Give it the result of parseManifest.'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, native: 'false' }], '`native` is the string "false"'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, snapshot: true }], '`snapshot` is true'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, date: new Date(0) }], 'an object of the class Date'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, maintainer: { name: 'Bo' } }], '`maintainer` is another kind'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, maintainer: 'Bo' }], 'not a name and an address'],
  ['renderDebian', [CHANGELOG, { ...PACKAGE, releasers: { '1.0.0': ['Bo', 'bo@example.org'] } }], '`releasers`'],
  ['updateDebian', [CHANGELOG, '', PACKAGE], '`existing` is another kind'],
  ['updateSpec', [Buffer.from(''), CHANGELOG, PACKAGE], 'an object of the class Buffer'],
  ['renderNotes', [release('* First')], '`changelogs` is the string'],
  ['renderNotes', [[CHANGELOG]], '`changelogs` is an array with other items'],
  ['renderNotes', [CHANGELOG, { fromat: 'html' }], 'Did you mean `format`?'],
  ['parseChangelog', [undefined], '`text` is missing'],
  ['parseManifest', [null], '`text` is null'],
  ['checkChangelog', [CHANGELOG], '`text` is another kind'],
  ['fixChangelog', ['', { rule: {} }], 'Did you mean `rules`?'],
  ['importChangelog', ['', { form: 'markdown' }], 'Did you mean `from`?'],
  ['addEntry', [undefined, 'Fix', { name: 'sonar' }], '`text` is missing'],
  ['stampChangelog', ['', { version: '1.0.0' }], '`date` is missing'],
])('%s refuses wrong arguments (%#)', (name, args, cause) => {
  expect(() => library[name](...args)).toThrow(
    expect.objectContaining({ name: 'RunError', message: expect.stringContaining(cause) }),
  );
});

test.each([
  ['debian', [{ path: '.' }], '`cwd` is another kind of object'],
  ['debian', ['.', 'sonar'], '`options` is the string "sonar"'],
  ['debian', ['.', { update: true }], '`update` is true'],
  ['check', ['.', { paths: 'sonar' }], 'Give it an array of strings.'],
  ['generate', ['.', { dryRun: 'false' }], 'Give it true or false.'],
  ['add', ['.'], '`text` is missing'],
  ['import', ['.', {}], '`path` is missing'],
  ['bloomOverlay', ['.', {}], '`dir` is missing'],
])('the command %s refuses wrong arguments (%#)', async (name, [cwd, options], cause) => {
  await expect(commands[name](cwd === '.' ? folderWith() : cwd, options)).rejects.toMatchObject({
    name: 'RunError',
    message: expect.stringContaining(cause),
  });
});

test('options that a program reads as text, or sets to null, mean what they say', () => {
  const two = parseChangelog(`${release('* Second')}\n${section('0.9.0 (2023-01-01)', '* First')}`);
  expect(renderDebian(two, { ...PACKAGE, limit: '1', native: 'true', strict: '', name: null, snapshot: false })).toBe(
    renderDebian(two, { ...PACKAGE, limit: 1, native: true }),
  );
});

test('one object of options serves Debian and RPM, and any other unknown name is a warning', () => {
  const warnings = [];
  const options = { ...PACKAGE, distribution: 'noble', colour: true, onWarning: (each) => warnings.push(each) };
  expect(library.renderRpm(CHANGELOG, options)).toContain('- First');
  expect(warnings).toEqual([{ message: 'there is no option "colour". Leave it out.' }]);
});

test.each(['Bo Li <bo@example.org>', { name: 'Bo Li', email: 'bo@example.org' }])(
  'both entries take the maintainer %j',
  async (maintainer) => {
    const { text } = await commands.debian(folderWith({ 'CHANGELOG.rst': release('* First') }), {
      name: 'ab',
      maintainer,
    });
    expect(text).toContain(' -- Bo Li <bo@example.org>  ');
    expect(renderDebian(CHANGELOG, { name: 'ab', maintainer })).toBe(text);
  },
);

test('values that would give a wrong signer or date are refused, and a warning names the option', () => {
  const undated = parseChangelog(section('1.0.0', '* First'));
  const render = (options) => renderDebian(undated, { name: 'sonar', maintainer: 'A <a@example.org>', ...options });
  expect(() => render({ releasers: new Map() })).toThrow('`releasers` is an object of the class Map');
  expect(() => render({ now: 1717408800000 })).toThrow('Give it the seconds since 1970');
  expect(() => render({ tagDate: () => new Date() })).toThrow('`tagDate(version)` is an object of the class Date');
  const warnings = [];
  expect(render({ now: 1717408800, onWarning: ({ message }) => warnings.push(message) })).toContain('03 Jun 2024');
  expect(warnings.join()).toContain('Use `date` or');
});
