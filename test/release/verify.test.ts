import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/commands/index';
import { runAction } from '../support/action';
import { manifest, release, ROOT, section } from '../support/files';
import { must, testWith } from '../support/programs';
import { call, packageFiles, repository, withRemote } from '../support/repository';

const TWO = { ...packageFiles('lidar'), ...packageFiles('sonar') };
const sonarWith = (...sections) => packageFiles('sonar', { sections });
const lidarAt = (version) => packageFiles('lidar', { version, sections: [section(`${version} (2024-01-01)`, '* A')] });
const sonarWithLicense = (file, path) => ({
  'sonar/package.xml': manifest().replace('<license>', `<license file="${file}">`),
  [path]: 'Free to use.',
});

async function verdict(repo, options) {
  const { exitCode, findings, said } = await call(repo, verify, options);
  return findings ? [exitCode, ...findings.map(({ file, severity, rule }) => `${severity} ${file} ${rule}`)] : said;
}

test.each([
  [
    'a good release with an old fault of style',
    sonarWith(release(), section('0.9.0 (2023-01-01)', '* gain_')),
    'v1.0.0',
    [0],
  ],
  ['mixed versions', lidarAt('0.9.0'), '1.0.0', [1, 'error lidar/package.xml version-mismatch']],
  ['a tag of another version', {}, '1.0.1', [1, 'error lidar/package.xml tag-version-mismatch']],
  ['a tag of two numbers', {}, 'v1.0', [1, 'error lidar/package.xml tag-version-mismatch']],
  ['a tag for one package', lidarAt('0.9.0'), 'sonar-1.0.0', [0]],
  ['an ignored package', { ...lidarAt('0.9.0'), '.rep132.json': '{"ignore":["lidar"]}' }, '1.0.0', [0]],
  ['a package that catkin skips', { ...lidarAt('0.9.0'), 'lidar/COLCON_IGNORE': '' }, '1.0.0', [0]],
  [
    'a folder with tags of its own',
    { ...lidarAt('0.9.0'), 'sonar/.rep132.json': '{"release":{"tag":"drivers-{version}"}}' },
    'drivers-1.0.0',
    [0],
  ],
  [
    'a refused package.xml',
    { 'sonar/package.xml': manifest().replace(/<license>.*/, '') },
    '1.0.0',
    [1, 'error sonar/package.xml manifest-invalid'],
  ],
  [
    'a package.xml that is no XML',
    { 'sonar/package.xml': '<package' },
    '1.0.0',
    [1, 'error sonar/package.xml unreadable-file'],
  ],
  [
    'a name with capitals',
    packageFiles('sonar', { name: 'Sonar' }),
    '1.0.0',
    [1, 'error sonar/package.xml package-name'],
  ],
  [
    'a newer section',
    sonarWith(section('1.1.0 (2024-02-01)', '* B'), release()),
    '1.0.0',
    [1, 'error sonar/CHANGELOG.rst version-ahead'],
  ],
  [
    'a crash of bloom that a comment hides',
    sonarWith(release(), release('* A', '', '.. rep132-disable: version-duplicate')),
    '1.0.0',
    [1, 'error sonar/CHANGELOG.rst version-duplicate'],
  ],
  [
    'a missing section',
    sonarWith(section('0.9.0 (2023-01-01)', '* A')),
    '1.0.0',
    [0, 'warning sonar/CHANGELOG.rst version-missing'],
  ],
  [
    'a section that bloom does not see',
    sonarWith(section('1.0.0', '* A')),
    '1.0.0',
    [0, 'warning sonar/CHANGELOG.rst date-missing'],
  ],
  [
    'pending entries',
    sonarWith(section('Forthcoming', '* B'), release()),
    '1.0.0',
    [0, 'warning sonar/CHANGELOG.rst pending-in-tag'],
  ],
  [
    'entries and a note that bloom leaves out, but not those of older releases',
    sonarWith(section('Next release', '* C'), release('.. note:: B'), section('0.9.0 (2023-01-01)', '.. note:: A')),
    '1.0.0',
    [0, 'warning sonar/CHANGELOG.rst section-skipped', 'warning sonar/CHANGELOG.rst text-dropped'],
  ],
  [
    'a stale version file',
    { 'sonar/CMakeLists.txt': 'project(sonar VERSION 0.9.0)\n' },
    '1.0.0',
    [0, 'warning sonar/package.xml version-file-mismatch'],
  ],
  ['a tag with a digit but no version', {}, 'ros2-stable', [0]],
  ['a tag of one number', {}, 'v2', [1, 'error lidar/package.xml tag-version-mismatch']],
  [
    'an ignored package.xml that bloom still reads and refuses',
    { ...packageFiles('lidar', { name: 'Lidar' }), '.rep132.json': '{"ignore":["lidar"]}' },
    '1.0.0',
    [1, 'error lidar/package.xml package-name'],
  ],
  ['a licence file', sonarWithLicense('doc/COPYING', 'sonar/doc/COPYING'), '1.0.0', [0]],
  [
    'a missing licence file',
    sonarWithLicense('COPYING', 'COPYING'),
    '1.0.0',
    [1, 'error sonar/package.xml manifest-invalid'],
  ],
  [
    'a licence file outside the package',
    sonarWithLicense('../COPYING', 'COPYING'),
    '1.0.0',
    [1, 'error sonar/package.xml manifest-invalid'],
  ],
])('%s', async (_, files, tag, expected) => {
  const found = await verdict(repository({ ...TWO, ...files }, tag), { ref: tag });
  // The first commit of a repository has no entry of its own.
  expect(found.filter((row) => !/commit-unlisted/.test(row))).toEqual(expected);
});

/** Each has the sections of a package at 1.0.0. */
const CHANGELOGS = {
  newer_undated: [section('1.1.0', '* B'), release()],
  newer_impossible_date: [section('1.1.0 (2024-02-30)', '* B'), release()],
  newer_no_space: [section('1.1.0(2024-02-01)', '* B'), release()],
  newer_only_year: [section('1.1.0 (2024)', '* B'), release()],
  newer_inside_release: [release(), '1.1.0 (2024-02-01)\n~~~~~~~~~~~~~~~~~~\n* B\n'],
  newer_inside_series: [section('1.1'), '1.1.0 (2024-02-01)\n~~~~~~~~~~~~~~~~~~\n* B\n', release()],
  twice_undated: [release(), section('1.0.0', '* B')],
  twice_pending: [section('1.0.0 (forthcoming)'), release()],
  twice_after_undated: [section('1.0.0', '* B'), release(), release()],
  double_rule: [release(), '-----\n-----\n\nText\n'],
  title_in_bullet: [release('* A', '  ---------')],
  includes_file: [release(), '.. include:: older.rst\n'],
  includes_missing_file: [release(), '.. include:: missing.rst\n'],
};

testWith('python3-catkin-pkg')('only a changelog that catkin_pkg fails on or misnumbers is an error', async () => {
  const packages = Object.entries(CHANGELOGS).map(([name, sections]) => packageFiles(name, { sections }));
  const repo = repository(Object.assign({ 'includes_file/older.rst': 'Older changes.\n' }, ...packages));
  const { findings } = await call(repo, verify);
  const foldersWith = (wanted) => [...new Set(findings.filter(wanted).map(({ file }) => dirname(file)))].sort();

  const faults = JSON.parse(must('/usr/bin/python3', [join(ROOT, 'test/bench/verify-tags.py'), repo.root, '1.0.0']));
  expect(faults).toHaveLength(5);
  expect(foldersWith(({ severity }) => severity === 'error')).toEqual(
    faults.map((fault) => fault.split(': ')[1]).sort(),
  );
  expect(foldersWith(({ severity, rule }) => severity === 'warning' && /ahead|inclusion/.test(rule))).toEqual([
    'includes_file',
    'newer_impossible_date',
    'newer_inside_release',
    'newer_no_space',
    'newer_undated',
  ]);
});

test('a package in the root with an ignore marker is nothing that bloom can release', async () => {
  expect(await verdict(repository({ ...packageFiles(''), COLCON_IGNORE: '' }))).toContain('nothing to release');
});

function withSecondRelease() {
  const repo = repository(packageFiles('sonar'));
  repo.commit('Listed', { 'sonar/a': '1' });
  repo.commit('Forgotten', { 'sonar/b': '1' });
  repo.commit(
    '1.0.1',
    packageFiles('sonar', { version: '1.0.1', sections: [section('1.0.1 (2024-02-01)', '* Listed'), release()] }),
  );
  repo.git('tag', '-m', 'Second', '1.0.1');
  return repo;
}

test('it reads the tag and not the work tree, names a commit with no entry, and changes nothing', async () => {
  const repo = withSecondRelease();
  repo.sh('git mv sonar moved; echo broken >moved/package.xml; git commit -qam Later; echo edit >moved/a');
  const before = repo.state();
  const { findings, ...result } = await call(repo, verify, { ref: '1.0.1' });
  expect(result).toMatchObject({ exitCode: 0, tags: ['1.0.1'], version: '1.0.1', packages: ['sonar'], said: '' });
  expect(findings).toMatchObject([
    { file: 'sonar/CHANGELOG.rst', line: 5, message: expect.stringContaining('"Forgotten"') },
  ]);
  expect((await call(repo, verify, { ref: '1.0.1', strict: true })).exitCode).toBe(1);
  expect(repo.state()).toBe(before);
});

test('it works in a bare repository, and a shallow clone cannot pass --strict', async () => {
  const remote = withRemote(withSecondRelease());
  expect(await verdict(remote)).toEqual([0, 'warning sonar/CHANGELOG.rst commit-unlisted']);
  expect(await call(remote.clone('--depth=1'), verify, { strict: true })).toMatchObject({
    exitCode: 1,
    findings: [],
    said: expect.stringContaining('fetch-depth: 0'),
  });
});

test('a file that a blobless clone cannot fetch is no fault of the tag', async () => {
  const remote = withRemote(withSecondRelease());
  remote.git('config', 'uploadpack.allowFilter', 'true');
  const clone = remote.clone('--filter=blob:none', '--no-checkout');
  expect(await verdict(clone, { ref: '1.0.1' })).toEqual([0, 'warning sonar/CHANGELOG.rst commit-unlisted']);
  const offline = remote.clone('--filter=blob:none', '--no-checkout');
  offline.git('remote', 'remove', 'origin');
  expect(await call(offline, verify, { ref: '1.0.1' })).toMatchObject({
    exitCode: 2,
    said: expect.stringContaining('this clone lacks the content'),
  });
});

test('as a command of the Action, it annotates a tag of a tag with paths from the root', () => {
  const repo = repository(TWO);
  repo.sh('git tag -m Inner inner; git -c advice.nestedTag=false tag -m Outer 2.0.0 inner');
  const event = { clone: repo, name: 'push', event: { ref: 'refs/tags/2.0.0' } };
  expect(runAction(event, { command: 'verify 2.0.0', path: 'sonar' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=lidar\/package.xml,.*title=tag-version-mismatch::/m),
    outputs: { errors: '1', version: '1.0.0' },
  });
});

test('HEAD is judged by its tag, and an unknown name is an error', async () => {
  const repo = repository(TWO, '2.0.0');
  expect(await verdict(repo)).toContain('error lidar/package.xml tag-version-mismatch');
  expect(await verdict(repo, { ref: '3.0.0' })).toContain('git cannot find the commit "3.0.0"');
});

test('it follows the links of the commit, as catkin_pkg does', async () => {
  const repo = repository({ 'sonar/package.xml': manifest(), 'CHANGELOG.rst': `${release()}\n${release()}` }, '');
  symlinkSync('../CHANGELOG.rst', join(repo.root, 'sonar/CHANGELOG.rst'));
  symlinkSync('sonar', join(repo.root, 'twice'));
  symlinkSync('.', join(repo.root, 'loop'));
  repo.commit('Link', {});
  expect(await verdict(repo)).toEqual(
    expect.arrayContaining([
      'error twice/package.xml package-duplicate',
      'error sonar/CHANGELOG.rst version-duplicate',
    ]),
  );
});

test('the command prints the formats of check', () => {
  const repo = repository(TWO, '2.0.0');
  expect(repo.run('verify')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/lidar\/package.xml:\d+:3: error: The tag is 2.0.0/),
    stderr: expect.stringContaining('Checked 2 packages in the tag 2.0.0: 1 error'),
  });
  const [{ tool, results }] = JSON.parse(repo.run('verify --format sarif').stdout).runs;
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(expect.arrayContaining(results.map(({ ruleId }) => ruleId)));
  expect(JSON.parse(repo.run('verify 2.0.0 --format json').stdout)).toMatchObject({
    tags: ['2.0.0'],
    version: '1.0.0',
  });
});
