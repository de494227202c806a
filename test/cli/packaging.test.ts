import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, manifest, read, release, ROOT, section } from '../support/files';
import { dpkgEntries, rpmEntries, SPEC_HEAD } from '../support/oracles';
import { rep132, testWith } from '../support/programs';
import { packageFiles, repository } from '../support/repository';

const SAMPLE = 'samples/rover/sonar_driver';

test.each(['debian', 'rpm'])('%s gives the same bytes in every time zone and locale', (command) => {
  const plain = rep132(ROOT, [command, SAMPLE], { env: { TZ: 'UTC' } });
  expect(plain).toMatchObject({ status: 0, stderr: '' });
  for (const TZ of ['Asia/Tokyo', 'America/Los_Angeles'])
    expect(rep132(ROOT, [command, SAMPLE], { env: { TZ, LC_ALL: 'tr_TR.UTF-8' } })).toEqual(plain);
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

test('a forbidden construct keeps its text with a warning, and --strict refuses it', () => {
  const cwd = folderWith(packageFiles('', { sections: [release('Sonar', '  in metres')] }));
  expect(rep132(cwd, 'debian')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('  * Sonar\n    in metres'),
    stderr: expect.stringMatching(/:7: warning: .*no-definition-list/),
  });
  expect(rep132(cwd, 'rpm --strict -o out')).toMatchObject({ status: 1, stdout: '' });
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

test('a package with no changelog gets a placeholder', () => {
  expect(
    rep132(folderWith({ 'package.xml': manifest() }), 'rpm', { env: { SOURCE_DATE_EPOCH: '1704844800' } }),
  ).toEqual({
    status: 0,
    stdout:
      '%changelog\n* Wed Jan 10 2024 Sonar Team <team@example.org> - 1.0.0-1\n- No changelog entry for this version.\n',
    stderr: expect.stringMatching(/^package.xml: warning: there is no CHANGELOG.rst/),
  });
});

test('a changelog in the wrong letter case is named', () => {
  expect(rep132(folderWith({ 'package.xml': manifest(), 'changelog.rst': release() }), 'debian').stderr).toContain(
    '"changelog.rst" is not',
  );
});

test('an undated release takes the date of its tag', () => {
  const repo = repository(packageFiles('', { sections: [section('1.0.0', '* One')] }), 'v1.0.0');
  expect(repo.run('debian')).toMatchObject({
    stdout: expect.stringContaining(repo.git('log', '-1', '--format=%cD')),
    stderr: '',
  });
});

test('standard input needs a name and a maintainer', () => {
  expect(rep132(ROOT, 'debian -', { input: release() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--name'),
  });
  expect(
    rep132(ROOT, ['debian', '-', '--name', 'ab', '--maintainer', 'A <a@e.org>'], { input: release() }).stdout,
  ).toMatch(/^ab \(1.0.0-1\)[^]* -- A <a@e.org>/);
});

test("takes a template, a limit and bloom's releasers", () => {
  const cwd = folderWith({
    't.hbs': '{{#each entries}}{{version}} {{signer.name}};{{/each}}',
    'bad.hbs': '\n{{nope}}',
    'h.json': '{"1.1.1": ["A & B", "a@e.org"]}',
  });
  const debian = (args) => rep132(cwd, ['debian', join(ROOT, SAMPLE), ...args.split(' ')]);
  expect(debian('--template t.hbs --limit 2 --releaser-history h.json').stdout).toBe(
    '1.2.0-1 Rover Team;1.1.1-1 A & B;',
  );
  expect(debian('--template bad.hbs')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^bad.hbs:2: error: .*"nope"/),
  });
  expect(JSON.parse(debian('--print-context').stdout)).toMatchObject({
    source: 'sonar-driver',
    entries: { length: 4 },
  });
});

test.each([
  '--limit 0',
  '--limit x',
  '--increment 1-2',
  '--distribution a_b',
  '--urgency soon',
  '--date 2024-02-30',
  '--maintainer nobody',
  '--nope',
])('refuses %s', (flags) => {
  expect(rep132(ROOT, `debian ${SAMPLE} ${flags}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('error: '),
  });
});

test('several packages need --output-dir', () => {
  expect(rep132(ROOT, 'rpm samples/rover')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--output-dir'),
  });
});

test('parse prints one model for a package, and a list for a workspace', () => {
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
  function update(command, file, text, flags = []) {
    const cwd = folderWith({ [file]: text });
    const args = [command, join(ROOT, SAMPLE), command === 'rpm' ? '--spec' : '--update', file, ...flags];
    expect(rep132(cwd, args).status).toBe(0);
    const once = read(cwd, file);
    rep132(cwd, args);
    expect(read(cwd, file)).toBe(once);
    return once;
  }
  const stored = (version, date) =>
    `sonar-driver (${version}) unstable; urgency=low\n\n  * By  hand\n\n -- A <a@e.org>  ${date}\n`;

  testWith('dpkg-parsechangelog')('debian/changelog gets only what it lacks, under its epoch', () => {
    const old = stored('1:1.1.0-3', 'Fri, 21 Jun 2024 10:00:00 +0200');
    const text = update('debian', 'changelog', old);
    expect(text).toContain(old);
    expect(dpkgEntries(text).map(({ version }) => version)).toEqual(['1:1.2.0-1', '1:1.1.1-1', '1:1.1.0-3', '1.0.0-1']);
  });

  testWith('dpkg-parsechangelog')('a higher increment adds one later entry', () => {
    const text = update('debian', 'changelog', stored('1.2.0-1', 'Sat, 15 Mar 2025 10:00:00 +0000'), [
      '--increment',
      '2',
      '--limit',
      '1',
    ]);
    expect(dpkgEntries(text)).toMatchObject([
      { version: '1.2.0-2', date: 'Sat, 15 Mar 2025 10:00:01 +0000' },
      { version: '1.2.0-1' },
    ]);
  });

  testWith('rpmspec')('a spec stays in the order that rpm needs, and keeps what follows', () => {
    const old = '* Tue Apr 01 18:00:00 UTC 2025 A <a@e.org> 1.1.0-2.el9\n- Rebuild for %{name}\n';
    const text = update('rpm', 'p.spec', `${SPEC_HEAD}%changelog\n${old}\n%files\n`);
    expect(text).toContain(old);
    expect(text).toMatch(/- First release\n\n%files\n$/);
    expect(rpmEntries(text).map(({ version, date }) => `${version} ${date}`)).toEqual([
      '1.2.0-1 Wed Apr 02 2025',
      '1.1.0-2.el9 Tue Apr 01 2025',
      '1.1.1-1 Mon Sep 02 2024',
      '1.0.0-1 Sun Nov 05 2023',
    ]);
  });

  test.each([
    ['debian --update', 'just notes\n'],
    ['rpm --spec', '%changelog\n%autochangelog\n'],
  ])('%s leaves a file that it cannot add to', (command, text) => {
    const cwd = folderWith({ ...packageFiles(''), file: text });
    expect(rep132(cwd, `${command} file`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^file:\d: error/),
    });
    expect(read(cwd, 'file')).toBe(text);
  });
});
