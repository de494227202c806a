import { generate, release as releaseCommand } from '../../src/commands';
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/commands/index';
import { runAction } from '../support/action';
import { manifest, release, ROOT, section } from '../support/files';
import { ENV, must, testWith } from '../support/programs';
import { builtOnce, call, packageFiles, packagePerCase, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

const TWO = { ...packageFiles('lidar'), ...packageFiles('sonar') };
const lidarAt = (version) => packageFiles('lidar', { version, sections: [section(`${version} (2024-01-01)`, '* A')] });

async function verdict(repo, options) {
  const { exitCode, findings, said } = await call(repo, verify, options);
  return findings ? [exitCode, ...findings.map(({ file, severity, rule }) => `${severity} ${file} ${rule}`)] : said;
}

/** The first commit of a repository has no entry of its own, so that warning is left out. */
async function verdictOnFirstCommit(files, tag) {
  return (await verdict(repository(files, tag), { ref: tag })).filter((row) => !/commit-unlisted/.test(row));
}

test.each([
  ['mixed versions', lidarAt('0.9.0'), '1.0.0', 'version-mismatch'],
  ['a tag of another version', {}, '1.0.1', 'tag-version-mismatch'],
  ['a tag of two numbers', {}, 'v1.0', 'tag-version-mismatch'],
  ['a tag of one number', {}, 'v2', 'tag-version-mismatch'],
  [
    'an ignored package.xml that bloom still reads and refuses',
    { ...packageFiles('lidar', { name: 'Lidar' }), '.rep132.json': '{"ignore":["lidar"]}' },
    '1.0.0',
    'package-name',
  ],
])('it fails for %s', async (_, files, tag, rule) => {
  expect(await verdictOnFirstCommit({ ...TWO, ...files }, tag)).toEqual([1, `error lidar/package.xml ${rule}`]);
});

test.each([
  ['a tag for one package', lidarAt('0.9.0'), 'sonar-1.0.0'],
  ['an ignored package', { ...lidarAt('0.9.0'), '.rep132.json': '{"ignore":["lidar"]}' }, '1.0.0'],
  ['a package that catkin skips', { ...lidarAt('0.9.0'), 'lidar/COLCON_IGNORE': '' }, '1.0.0'],
  [
    'a folder with tags of its own',
    { ...lidarAt('0.9.0'), 'sonar/.rep132.json': '{"release":{"tag":"drivers-{version}"}}' },
    'drivers-1.0.0',
  ],
  ['a tag with a digit but no version', {}, 'ros2-stable'],
])('it passes %s', SLOW, async (_, files, tag) => {
  expect(await verdictOnFirstCommit({ ...TWO, ...files }, tag)).toEqual([0]);
});

const withSections =
  (...sections) =>
  (name) =>
    packageFiles('', { name, sections });
const withLicense = (file, path) => (name) => ({
  'package.xml': manifest({ name }).replace('<license>', `<license file="${file}">`),
  [path]: 'Free to use.',
});

const withExport = (xml) => (name) => ({
  'package.xml': manifest({ name }).replace('</package>', `<export>${xml}</export></package>`),
});

/** Each case is a package with these files, and gets exactly the findings that follow them. */
async function expectFindings(tag, exitCode, cases) {
  const [code, ...found] = await verdictOnFirstCommit(
    packagePerCase(cases, ([filesOf], name) => filesOf(name)),
    tag,
  );
  const expected = Object.entries(cases).flatMap(([name, [, ...rows]]) =>
    rows.map((row) => row.replace(' ', ` ${name}/`)),
  );
  expect([code, ...found.sort()]).toEqual([exitCode, ...expected.sort()]);
}

test('what bloom refuses in a package is an error', () =>
  expectFindings('1.0.0', 1, {
    refused_manifest: [
      (name) => ({ 'package.xml': manifest({ name }).replace(/<license>.*/, '') }),
      'error package.xml manifest-invalid',
    ],
    manifest_that_is_no_xml: [() => ({ 'package.xml': '<package' }), 'error package.xml unreadable-file'],
    name_with_capitals: [() => packageFiles('', { name: 'Sonar' }), 'error package.xml package-name'],
    newer_section: [withSections(section('1.1.0 (2024-02-01)', '* B'), release()), 'error CHANGELOG.rst version-ahead'],
    crash_that_a_comment_hides: [
      withSections(release(), release('* A', '', '.. rep132-disable: version-duplicate')),
      'error CHANGELOG.rst version-duplicate',
    ],
    missing_licence_file: [withLicense('COPYING', '../COPYING'), 'error package.xml manifest-invalid'],
    licence_in_latin_1: [
      (name) => ({ ...withLicense('COPYING', 'COPYING')(name), COPYING: Buffer.from('\xa9 Example', 'latin1') }),
      'error package.xml manifest-invalid',
    ],
    ament_metapackage: [
      withExport('<build_type>ament_cmake</build_type><metapackage/>'),
      'error package.xml manifest-invalid',
    ],
    licence_file_outside: [withLicense('../COPYING', '../COPYING'), 'error package.xml manifest-invalid'],
  }));

test("what bloom's users would miss is a warning, and an old fault of style is nothing", () =>
  expectFindings('v1.0.0', 0, {
    old_fault_of_style: [withSections(release(), section('0.9.0 (2023-01-01)', '* gain_'))],
    licence_file: [withLicense('doc/COPYING', 'doc/COPYING')],
    known_build_type: [withExport('<build_type> meson </build_type>')],
    unknown_build_type: [withExport('<build_type>ament_cargo</build_type>'), 'warning package.xml build-type-unknown'],
    not_exported: [
      () => ({ '.gitattributes': '*.rst export-ignore\n' }),
      'warning CHANGELOG.rst changelog-not-exported',
    ],
    exported_as_advised: [() => ({ '.gitattributes': '*.rst export-ignore\nCHANGELOG.rst -export-ignore\n' })],
    whole_package_not_exported: [() => ({ '.gitattributes': '* export-ignore\n' })],
    missing_section: [withSections(section('0.9.0 (2023-01-01)', '* A')), 'warning CHANGELOG.rst version-missing'],
    section_that_bloom_does_not_see: [withSections(section('1.0.0', '* A')), 'warning CHANGELOG.rst date-missing'],
    pending_entries: [withSections(section('Forthcoming', '* B'), release()), 'warning CHANGELOG.rst pending-in-tag'],
    left_out_but_not_of_older_releases: [
      withSections(
        section('Next release', '* C'),
        release('.. note:: B'),
        section('0.9.0 (2023-01-01)', '.. note:: A'),
      ),
      'warning CHANGELOG.rst section-skipped',
      'warning CHANGELOG.rst text-dropped',
    ],
    stale_version_file: [
      (name) => ({ 'CMakeLists.txt': `project(${name} VERSION 0.9.0)\n` }),
      'warning package.xml version-file-mismatch',
    ],
  }));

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

const withSecondRelease = builtOnce(() => {
  const repo = repository(packageFiles('sonar'));
  repo.commit('Listed', { 'sonar/a': '1' });
  repo.commit('Forgotten', { 'sonar/b': '1' });
  repo.commit(
    '1.0.1',
    packageFiles('sonar', { version: '1.0.1', sections: [section('1.0.1 (2024-02-01)', '* Listed'), release()] }),
  );
  repo.git('tag', '-m', 'Second', '1.0.1');
  return repo;
});

test('it reads the tag and not the work tree, names a commit with no entry, and changes nothing', SLOW, async () => {
  const repo = withSecondRelease();
  repo.sh('git mv sonar moved; echo broken >moved/package.xml; git commit -qam Later; echo edit >moved/a');
  const before = repo.state();
  const { findings, ...result } = await call(repo, verify, { ref: '1.0.1' });
  expect(result).toMatchObject({ exitCode: 0, tags: ['1.0.1'], version: '1.0.1', packages: ['sonar'], said: '' });
  expect(findings).toMatchObject([
    { file: 'sonar/CHANGELOG.rst', line: 5, message: expect.stringContaining('"Forgotten"') },
  ]);
  expect((await call(repo, verify, { ref: '1.0.1', strict: true })).exitCode).toBe(0);
  expect(repo.state()).toBe(before);
});

test.each([
  ['off', []],
  ['warning', ['warning']],
  ['error', ['error']],
])('the config can set commit-unlisted to %s', async (setting, severities) => {
  const repo = withSecondRelease();
  repo.write({ '.rep132.json': JSON.stringify({ rules: { 'commit-unlisted': setting } }) });
  expect((await call(repo, verify, { ref: '1.0.1' })).findings.map(({ severity }) => severity)).toEqual(severities);
});

test('a commit that came after generate is a warning, and a package with no changelog gets no word of it', async () => {
  const repo = repository({ ...packageFiles('sonar'), 'lidar/package.xml': manifest({ name: 'lidar' }) });
  repo.commit('Listed', { 'sonar/a': '1' });
  await call(repo, generate, { path: 'sonar' });
  repo.commit('Draft', {});
  repo.commit('Forgotten', { 'sonar/b': '1' });
  repo.commit('In lidar', { 'lidar/b': '1' });
  await call(repo, releaseCommand, { push: false, nonInteractive: true });
  expect(await verdict(repo)).toEqual([
    0,
    'warning lidar/package.xml changelog-missing',
    'warning sonar/CHANGELOG.rst commit-unlisted',
  ]);
});

test('wrong headings of earlier releases are not reported again with each tag', async () => {
  const sections = [release(), section('sonar v0.9.0', '* Old'), section('sonar v0.8.0', '* Older')];
  expect(await verdict(repository(packageFiles('', { sections })))).toEqual([0, 'info CHANGELOG.rst commit-unlisted']);
});

test('it works in a bare repository, and a shallow clone cannot pass --strict', async () => {
  const remote = withRemote(withSecondRelease());
  expect(await verdict(remote)).toEqual([0, 'info sonar/CHANGELOG.rst commit-unlisted']);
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
  expect(await verdict(clone, { ref: '1.0.1' })).toEqual([0, 'info sonar/CHANGELOG.rst commit-unlisted']);
  const offline = remote.clone('--filter=blob:none', '--no-checkout');
  offline.git('remote', 'remove', 'origin');
  expect(await call(offline, verify, { ref: '1.0.1' })).toMatchObject({
    exitCode: 2,
    said: expect.stringContaining('this clone lacks the content'),
  });
});

test('as a command of the Action, it annotates a tag of a tag with paths from the root', SLOW, () => {
  const repo = repository(TWO);
  repo.sh('git tag -m Inner inner; git -c advice.nestedTag=false tag -m Outer 2.0.0 inner');
  const event = { clone: repo, name: 'push', event: { ref: 'refs/tags/2.0.0' } };
  expect(runAction(event, { command: 'verify 2.0.0', path: 'sonar' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=lidar\/package.xml,.*title=tag-version-mismatch::/m),
    outputs: { errors: '1', version: '1.0.0' },
  });
});

test('the commits in a tag of another version are not compared with an earlier release', async () => {
  const repo = repository();
  repo.commit('Not in 1.0.0');
  repo.git('tag', '1.1.0');
  expect(await verdict(repo)).toEqual([1, 'error package.xml tag-version-mismatch']);
});

test('HEAD is judged by its tag, and an unknown name is an error', SLOW, async () => {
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

test('the command prints the formats of check', SLOW, () => {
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

test("it passes on git's reason for refusing a bare repository", async () => {
  const env = { ...ENV, GIT_CONFIG_PARAMETERS: "'safe.bareRepository=explicit'" };
  const { said } = await call(repository().clone('--bare'), verify, { env });
  expect(said).toMatch(/git cannot use this repository:\n.*safe\.bareRepository/);
});
