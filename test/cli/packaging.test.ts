import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debian } from '../../src/commands/debian';
import { rpm } from '../../src/commands/rpm';
import { updateDebian } from '../../src/emit/packaging/update-debian';
import { updateSpec } from '../../src/emit/packaging/update-spec';
import { parseChangelog, parseManifest } from '../../src/index';
import { folderWith, manifest, read, release, ROOT, section } from '../support/files';
import { deniedByDpkg, deniedByRpm, specHead } from '../support/oracles';
import { stanza } from '../support/packaging';
import { ENV, must, rep132, testWith } from '../support/programs';
import { packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const SAMPLE = 'samples/rover/sonar_driver';

const COMMANDS = { debian, rpm };
const messagesOf = ({ messages }) =>
  messages.map(
    ({ file, line, severity, message }) => `${[file, line].filter(Boolean).join(':')} ${severity}: ${message}`,
  );

test.each([
  ['debian', 'Asia/Tokyo'],
  ['rpm', 'America/Los_Angeles'],
])('%s gives the same bytes in %s and a Turkish locale', SLOW, async (command, TZ) => {
  const { text } = await COMMANDS[command](ROOT, { path: SAMPLE });
  expect(rep132(ROOT, [command, SAMPLE], { env: { TZ, LC_ALL: 'tr_TR.UTF-8' } })).toEqual({
    status: 0,
    stdout: text,
    stderr: '',
  });
});

test('a bad package is named with its line, and does not stop the others', () => {
  const cwd = folderWith({
    ...packageFiles('ahead', { version: '0.9.0' }),
    ...packageFiles('twice', { sections: [release(), release()] }),
    ...packageFiles('steers', { name: '../out' }),
    ...packageFiles('sound'),
    ...packageFiles('twin', { name: 'sound' }),
  });
  const { status, stderr } = rep132(cwd, 'debian --output-dir deep/dir');
  expect(status).toBe(1);
  expect(stderr.match(/^\S+ error/gm)).toEqual([
    'ahead/CHANGELOG.rst:5: error',
    'steers/package.xml: error',
    'twice/CHANGELOG.rst:8: error',
    'twin/package.xml: error',
  ]);
  expect(readdirSync(join(cwd, 'deep'), { recursive: true }).sort()).toEqual([
    'dir',
    'dir/sound',
    'dir/sound/debian',
    'dir/sound/debian/changelog',
  ]);
});

test('a forbidden construct keeps its text with a warning, and --strict refuses it', async () => {
  const cwd = folderWith(packageFiles('', { sections: [release('Sonar', '  in metres')] }));
  const result = await debian(cwd);
  expect(result).toMatchObject({ exitCode: 0, text: expect.stringContaining('  * Sonar\n    in metres') });
  expect(messagesOf(result)).toEqual([expect.stringMatching(/:7 warning: .*no-definition-list/)]);
  expect(await rpm(cwd, { strict: true, output: 'out' })).toMatchObject({ exitCode: 1, text: '' });
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test('a package with no changelog gets a placeholder', async () => {
  const result = await rpm(folderWith({ 'package.xml': manifest() }), { env: { SOURCE_DATE_EPOCH: '1704844800' } });
  expect(result.text).toBe(
    '%changelog\n* Wed Jan 10 2024 Sonar Team <team@example.org> - 1.0.0-1\n- No changelog entry for this version.\n',
  );
  expect(messagesOf(result)).toEqual([expect.stringMatching(/^package.xml warning: there is no CHANGELOG.rst/)]);
});

test('a changelog in the wrong letter case is named', async () => {
  const result = await debian(folderWith({ 'package.xml': manifest(), 'changelog.rst': release() }));
  expect(messagesOf(result)[0]).toContain('"changelog.rst" is ignored');
});

test('an undated release takes the date of its tag', async () => {
  const repo = repository(packageFiles('', { sections: [section('1.0.0', '* One')] }), 'v1.0.0');
  expect(await debian(repo.root, { env: ENV })).toMatchObject({
    text: expect.stringContaining(repo.git('log', '-1', '--format=%cD')),
    messages: [],
  });
});

test('standard input needs a name and a maintainer', SLOW, () => {
  expect(rep132(ROOT, 'debian -', { input: release() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--name'),
  });
  expect(
    rep132(ROOT, ['debian', '-', '--name', 'ab', '--maintainer', 'A <a@e.org>'], { input: release() }).stdout,
  ).toMatch(/^ab \(1.0.0-1\)[^]* -- A <a@e.org>/);
});

test("takes a template, a limit and bloom's releasers", async () => {
  const cwd = folderWith({
    't.hbs': '{{#each entries}}{{version}} {{signer.name}};{{/each}}',
    'bad.hbs': '\n{{nope}}',
    'h.json': '{"1.1.1": ["A & B", "a@e.org"]}',
  });
  const path = join(ROOT, SAMPLE);
  expect(
    rep132(cwd, ['debian', path, ...'--template t.hbs --limit 2 --releaser-history h.json --native'.split(' ')]).stdout,
  ).toBe('1.2.0 Rover Team;1.1.1 A & B;');
  await expect(debian(cwd, { path, template: 'bad.hbs' })).rejects.toMatchObject({
    file: 'bad.hbs',
    line: 2,
    message: expect.stringContaining('"nope"'),
  });
  expect(JSON.parse((await debian(cwd, { path, printContext: true })).text)).toMatchObject({
    source: 'sonar-driver',
    entries: { length: 4 },
  });
});

test.each([
  [{ limit: 0 }, 'not a valid limit'],
  [{ limit: NaN }, 'not a valid limit'],
  [{ increment: '1-2' }, 'not a valid increment'],
  [{ increment: 2, native: true }, 'has no revision'],
  [{ distribution: 'a_b' }, 'not a valid distribution'],
  [{ urgency: 'soon' }, 'not a valid urgency'],
  [{ date: '2024-02-30' }, 'not a valid date'],
  [{ maintainer: 'nobody' }, 'not a name and an address'],
  [{ update: 'a', output: 'b' }, 'exclude each other'],
  [{ path: 'samples/rover' }, '--output-dir'],
])('cannot run with %j', async (options, cause) => {
  await expect(debian(ROOT, { path: SAMPLE, ...options })).rejects.toMatchObject({
    name: 'RunError',
    message: expect.stringContaining(cause),
  });
});

test('parse prints one model for a package, and a list for a workspace', SLOW, () => {
  expect(JSON.parse(rep132(ROOT, `parse ${SAMPLE}`).stdout)).toMatchObject({
    file: `${SAMPLE}/CHANGELOG.rst`,
    manifest: { version: '1.2.0' },
    releases: { length: 4 },
  });
  expect(JSON.parse(rep132(ROOT, 'parse samples/rover').stdout).packages.map((each) => each.package)).toEqual([
    'rover_msgs',
    'sonar_driver',
  ]);
});

describe('updating', () => {
  const FORMATS = [
    ['debian', 'update', updateDebian, stanza('sonar (0.9.0-1)')],
    ['rpm', 'spec', updateSpec, `${specHead()}%changelog\n`],
  ];

  test("the command line's defaults do not override the file", SLOW, () => {
    const cwd = folderWith({ ...packageFiles(''), file: stanza('ros-jazzy-sonar (0.9.0-3noble) noble; urgency=high') });
    expect(rep132(cwd, 'debian --update file')).toEqual({ status: 0, stdout: '', stderr: 'Updated file.\n' });
    expect(read(cwd, 'file')).toMatch(/^ros-jazzy-sonar \(1.0.0-3noble\) noble; urgency=high\n/);
  });

  test.each(FORMATS)('%s refuses a path whose folder does not exist', async (command, option) => {
    const cwd = folderWith(packageFiles(''));
    const result = await COMMANDS[command](cwd, { [option]: 'debain/changelog' });
    expect([result.exitCode, ...messagesOf(result)]).toEqual([2, expect.stringMatching(/^debain\/changelog error: /)]);
    expect(existsSync(join(cwd, 'debain'))).toBe(false);
  });

  test.each(FORMATS)('%s writes once, and then has nothing to do', async (command, option, _, file) => {
    const cwd = folderWith({ ...packageFiles(''), file });
    expect((await COMMANDS[command](cwd, { [option]: 'file' })).written).toEqual(['file']);
    expect((await COMMANDS[command](cwd, { [option]: 'file' })).written).toEqual([]);
  });

  describe.each([
    ['a heading with a v', [section('v1.1.0 (2024-02-01)', '* Lost'), release()], 'heading-near-miss'],
    ['conflict markers', [release('<<<<<<< HEAD', '* One', '=======', '* Two', '>>>>>>> topic')], 'conflict-marker'],
    ['a forbidden construct', [release('Sonar', '  in metres')], 'no-definition-list'],
  ])('with %s', (_, sections, rule) => {
    test.each(FORMATS)('%s and the library warn, write and refuse alike', async (command, option, update, file) => {
      const files = { ...packageFiles('', { sections }), file };
      const library = (options) =>
        update(file, parseChangelog(files['CHANGELOG.rst']), {
          manifest: parseManifest(files['package.xml']),
          ...options,
        });
      for (const strict of [false, true]) {
        const [cwd, warnings] = [folderWith(files), []];
        // Under strict, it is the severity that decides.
        const rules = { [rule]: 'error' };
        writeFileSync(join(cwd, '.rep132.json'), JSON.stringify({ rules }));
        const { messages, exitCode } = await COMMANDS[command](cwd, { [option]: 'file', strict });
        const told = (kind) =>
          messages.filter(({ severity }) => severity === kind).map(({ line, message }) => ({ line, message }));
        if (strict) {
          expect(() => library({ strict, rules })).toThrow(told('error')[0].message);
          expect([exitCode, read(cwd, 'file')]).toEqual([1, file]);
        } else {
          expect(library({ rules, onWarning: (warning) => warnings.push(warning) })).toBe(read(cwd, 'file'));
          expect(warnings).toEqual(told('warning'));
          expect(warnings.map(({ message }) => message).join()).toContain(`[${rule}]`);
        }
      }
    });
  });

  test.each([
    ['debian', 'update', 'just notes\n', 'not a debian/changelog'],
    ['debian', 'update', `\ufeff${stanza('sonar (0.9.0-1)')}`, 'byte order mark'],
    ['debian', 'update', Buffer.from(stanza('sonar (0.9.0-1)'), 'utf16le'), 'UTF-16'],
    ['rpm', 'spec', '%autochangelog\n%changelog\n', '%autochangelog'],
  ])('%s leaves a file that it cannot add to, and names it', async (command, option, file, cause) => {
    const cwd = folderWith({ ...packageFiles(''), file });
    const result = await COMMANDS[command](cwd, { [option]: 'file' });
    expect([result.exitCode, ...messagesOf(result)]).toEqual([1, expect.stringMatching(`^file:1 error: .*${cause}`)]);
    expect(readFileSync(join(cwd, 'file'))).toEqual(Buffer.from(file));
  });

  test('a warning names the file that it is about', async () => {
    const cwd = folderWith({
      ...packageFiles('', { sections: [release('Sonar', '  in metres')] }),
      file: stanza('sonar (0.9.0-1)', { date: 'Mon, 03 Jun 2024 00:00:00 +0000' }),
    });
    const { messages } = await debian(cwd, { update: 'file' });
    expect(messages.map(({ file }) => file)).toEqual(['CHANGELOG.rst', 'file', undefined]);
  });

  test('new entries are UTF-8, even where an old line in Latin-1 reads the same', async () => {
    const old = Buffer.from(stanza('sonar (0.9.0-1)', { text: '* Thanks to José' }), 'latin1');
    const cwd = folderWith({ ...packageFiles('', { sections: [release('* Thanks to José', '* 李')] }), file: old });
    await debian(cwd, { update: 'file' });
    const bytes = readFileSync(join(cwd, 'file'));
    expect(bytes.subarray(-old.length)).toEqual(old);
    expect(bytes.subarray(0, -old.length).toString()).toContain('  * Thanks to José\n  * 李\n');
  });

  test.each([
    ['3.0 (native)', '', '1.0.0'],
    ['3.0 (quilt)', stanza('sonar (0.9.0)'), '1.0.0-1'],
    ['1.0', stanza('sonar (0.9.0)'), '1.0.0'],
  ])('the source format %s decides on the revision where it can', async (format, old, version) => {
    const cwd = folderWith({ ...packageFiles(''), 'debian/source/format': `${format}\n`, 'debian/changelog': old });
    await debian(cwd, { update: 'debian/changelog' });
    expect(read(cwd, 'debian/changelog').split(' ')[1]).toBe(`(${version})`);
  });
});

describe('snapshots', () => {
  const versionIn = async (cwd) => /\((.*?)\)/.exec((await debian(cwd, { snapshot: true, env: ENV })).text)[1];

  testWith('dpkg', 'rpm')('rise with each commit, also within a second or when a clock is behind', SLOW, async () => {
    const repo = repository();
    const versions = ['1.0.0-1', await versionIn(repo.root)];
    for (const time of [1800000000, 1800000000, 1800000000, 1790000000, 1800000100]) {
      must('git', ['commit', '-q', '--allow-empty', '-m', 'More'], {
        cwd: repo.root,
        env: { GIT_COMMITTER_DATE: `${time} +0900` },
      });
      versions.push(await versionIn(repo.root));
    }
    expect(versions.at(-1)).toBe(`1.0.0+git20270115080140.${repo.git('rev-parse', 'HEAD').slice(0, 7)}-1`);
    const claims = versions.map((version, index) => [version, 'lt', versions[index + 1] ?? '1.0.1-1']);
    expect([...deniedByDpkg(claims), ...deniedByRpm(claims)]).toEqual([]);
  });

  test('give the same bytes for the same commit, in a shallow clone and another zone', SLOW, async () => {
    const repo = repository();
    repo.commit('Draft', packageFiles('', { sections: [section('Forthcoming', '* Next'), release()] }));
    const { text } = await rpm(repo.root, { snapshot: true, env: ENV });
    expect(text).toMatch(/^%changelog\n.* - 1\.0\.0\+git.*\n- Next\n/);
    const env = { TZ: 'Asia/Tokyo', SOURCE_DATE_EPOCH: '1' };
    expect(repo.clone('--depth=1').run('rpm --snapshot', { env })).toEqual({ status: 0, stdout: text, stderr: '' });
  });

  test('need a repository', async () => {
    const result = await debian(folderWith(packageFiles('')), { snapshot: true, env: ENV });
    expect([result.exitCode, ...messagesOf(result)]).toEqual([
      2,
      expect.stringContaining('not inside a git repository'),
    ]);
  });
});

test.each(['debian --update', 'rpm --spec'])('%s does not wait for a device', (command) => {
  expect(rep132(ROOT, `${command} /dev/null ${SAMPLE}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a pipe or a device'),
  });
});
