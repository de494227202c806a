import fc from 'fast-check';
import mapValues from 'lodash/mapValues';
import { describe, expect, test } from 'vitest';
import { generate, release } from '../../src/commands/index';
import { applyDifference } from '../../src/history/line-diff';
import { candidateTags, formMatcher, versionTags } from '../../src/history/tags';
import { cherryPickSourcesOfWholeCommit, parseChangelogTrailer } from '../../src/history/trailers';
import { manifest } from '../support/files';
import { builtOnce, call, packageFiles, packagePerCase, repository } from '../support/repository';
import { SLOW } from '../support/slow';
import { fresh, inEachPackage, ledgers, newByPackage, newInLedger, stamp, stampEach, states } from './support';

const LINES = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join('');
const withLines = () => repository({ ...packageFiles(''), code: LINES });

describe('a revert is left out with its change', () => {
  test('with other changes to the file in between, but not offline in a blobless clone', async () => {
    const repo = withLines();
    repo.sh(`sed -i 5s/.*/cache/ code; git commit -qam 'Add a cache'
      sed -i '1i top' code; git commit -qam Between
      git revert --no-edit HEAD^; echo end >>code; git commit -qam After
      git config uploadpack.allowFilter true`);
    const [online, offline] = [repo.clone('--filter=blob:none'), repo.clone('--filter=blob:none')];
    expect(await newInLedger(online)).toEqual(['After', 'Between']);
    offline.git('remote', 'set-url', 'origin', `${repo.root}/gone`);
    expect(await newInLedger(offline)).toEqual(['After', 'Revert "Add a cache"', 'Between', 'Add a cache']);
  });

  test('unless it also does something else', async () => {
    const cases = {
      solves_it_anew: 'sed -i 20s/.*/table/ code',
      moves_a_line: "sed -i '10d; 20a line 10' code",
      makes_the_file_executable: 'chmod +x code',
      changes_another_file: 'echo x >other',
    };
    const repo = repository(packagePerCase({ ...cases, nothing_else: '' }, () => ({ code: LINES })));
    repo.sh(`sed -i 5s/.*/cache/ */code; git commit -qam 'Add a cache'; sed -i '1i top' */code; git commit -qam Between
      git revert -n HEAD^; ${inEachPackage(cases)}; git add -A; git commit -q --no-edit`);
    expect(await newByPackage(repo)).toEqual({
      ...mapValues(cases, () => ['Revert "Add a cache"', 'Between', 'Add a cache']),
      nothing_else: ['Between'],
    });
  });

  test('only in the package where the two cancel', async () => {
    const repo = repository({ ...packageFiles('lidar'), ...packageFiles('sonar') });
    repo.commit('Tune both', { 'lidar/gain': '2', 'sonar/arm/gain': '2', 'sonar/base/gain': '2' });
    repo.sh('git revert -n HEAD; git checkout -q HEAD -- sonar/base; git commit -q --no-edit');
    expect(await newInLedger(repo, { path: 'lidar' })).toEqual([]);
    expect(await newInLedger(repo, { path: 'sonar' })).toEqual(['Revert "Tune both"', 'Tune both']);
  });

  const withPullRequest = builtOnce(() => {
    const repo = withLines();
    repo.sh(`git switch -qc topic; sed -i 5s/.*/one/ code; git commit -qam One
      sed -i 6s/.*/two/ code; echo x >dock; git add -A; git commit -qm Two
      git switch -q main; sed -i 25s/.*/other/ code; git commit -qam Other
      git merge -q --no-ff topic -m 'Merge pull request #7 from a/topic' -m Docking
      git revert -n -m 1 HEAD`);
    return repo;
  });

  test.each([
    ['by its merge', 'git commit -q --no-edit'],
    ['by its title', `git commit -qm 'Revert "Docking" (#8)'`],
    ['by its number', `git commit -qm 'Take docking out (#8)' -m 'Reverts acme/robot#7'`],
  ])('for a whole pull request, named %s', SLOW, async (_, commit) => {
    const repo = withPullRequest();
    repo.sh(commit);
    expect(await newInLedger(repo)).toEqual(['Other']);
    repo.git('revert', '--no-edit', 'HEAD');
    const [{ lines }] = (await ledgers(repo)).ledgers;
    expect(lines[0]).toMatchObject({ state: 'new', text: 'Docking (#7)' });
  });
});

test('a difference applies to a text that has other changes elsewhere', () => {
  const edits = fc.array(fc.constantFrom('keep', 'keep', 'delete', 'replace', 'insert'), {
    minLength: 6,
    maxLength: 6,
  });
  const edit = (half, kinds) =>
    kinds.flatMap((kind, index) => {
      const line = `${half} ${index}`;
      return { keep: [line], delete: [], replace: [`${line} edited`], insert: [`before ${line}`, line] }[kind];
    });
  const kept = Array(6).fill('keep');
  const text = (top, bottom) => [...edit('top', top), 'middle', ...edit('bottom', bottom)].join('\n');
  const holds = (top, bottom) =>
    applyDifference(text(kept, kept), text(top, kept), text(kept, bottom), 'above') === text(top, bottom);
  fc.assert(fc.property(edits, edits, holds), { seed: 1 });
  expect(applyDifference('a\nb', 'a\nc', 'a\nd', 'above')).toBeUndefined();
});

test('a release commit is told by what it changes, whatever its subject says', async () => {
  const files = (version, more = '') => ({
    'package.xml': manifest({ version }),
    'CMakeLists.txt': `project(sonar VERSION ${version})\nfind_package(Eigen 3.3.0)\n${more}`,
    'Cargo.toml': `[package]\nversion = "${version}"\n[dependencies]\nb = { path = "b", version = "${version.slice(0, 3)}" }`,
    'Cargo.lock': `[[package]]\nname = "sonar"\nversion = "${version}"\n`,
    'docs/conf.py': `release = '${version}'`,
  });
  const config = { release: { versionFiles: [{ path: 'VERSION', pattern: 'v{version}' }] } };
  const repo = repository({
    ...packageFiles(''),
    ...files('1.0.0'),
    VERSION: 'v1.0.0',
    '.rep132.json': JSON.stringify(config),
  });
  repo.commit('Get ready', files('1.1.0'));
  repo.commit('1.2.0', files('1.2.0', 'add_library(fix)'));
  repo.commit('Catch up', { VERSION: 'v1.2.0' });
  repo.commit('Need another Eigen', { 'CMakeLists.txt': repo.read('CMakeLists.txt').replace('3.3.0', '1.2.0') });
  expect(await states(repo)).toEqual([
    'new: Need another Eigen',
    'left out: Catch up',
    'new: 1.2.0',
    'left out: Get ready',
  ]);
});

test.each([
  ['Dock (#7)\n\n* Dock\n\n* Fix a typo\n\nChangelog: skip', {}],
  ['Dock (#7)\n\n* Dock\n\n* Fix a typo\n\nChangelog: A typo\n\n---------\n\nCo-authored-by: A <a@e.org>', {}],
  ['Dock (#7)\n\n* Dock\n\n* Fix a typo\n\n[skip changelog]', {}],
  [`Dock\n\ncommit ${'a'.repeat(40)}\n\n    Typo [skip changelog]\n\ncommit ${'b'.repeat(40)}\n\n    Dock`, {}],
  ['Dock (#7)\n\n* Dock\n\n* Typo\n\n---------\n\nChangelog: skip', { skip: 'Changelog: skip' }],
  ['Dock (#7)\n\nChangelog: Add docking\n\n* Dock\n\n* Typo\n\nChangelog: skip', { wording: 'Add docking' }],
  ['Tidy (#7)\n\n* One [skip changelog]\n\n* Two\n\nChangelog: skip', { skip: '[skip changelog]' }],
  ['Tidy (#7)\n\n* one\n* two\n\nChangelog: skip', { skip: 'Changelog: skip' }],
])('the mark in %j holds for the whole commit as %j', (message, expected) => {
  expect(parseChangelogTrailer(message)).toEqual(expected);
});

test('a cherry-pick line in one message of a squash is not for the whole commit', () => {
  const line = `(cherry picked from commit ${'a'.repeat(40)})`;
  expect(cherryPickSourcesOfWholeCommit(`Fix\n\n${line}\nSigned-off-by: A <a@e.org>`)).toHaveLength(1);
  expect(cherryPickSourcesOfWholeCommit(`Two fixes (#9)\n\n* New\n\n* Fix\n\n${line}`)).toEqual([]);
  expect(cherryPickSourcesOfWholeCommit(`Fix\n\n${line}\n\nAnd add a mode`)).toEqual([]);
});

test.each([
  ['{version}-{branch}', 'main', '1.1.0-main 1.1.0-jazzy 1.1.0-1.x', '1.1.0-rc1 1.1.0-main-rc.2 1.1.0-dev 1.1.0-1'],
  ['{version}-{branch}', 'dev', '1.1.0-dev', '1.1.0-dev-beta'],
  ['{branch}/{version}', 'main', 'main/1.1.0', 'rc/1.1.0 debian/1.1.0 main/1.1.0-rc1'],
  [undefined, 'main', 'v1.1.0 alpha-1.1.0', 'rc-1.1.0 1.1.0-prerelease'],
])('with the form %s on %s, %s are releases and %s are not', (form, branch, releases, others) => {
  const tags = `${releases} ${others}`.split(' ').map((name) => ({ name, commit: '', date: '', reached: true }));
  const owner = {
    name: 'alpha',
    version: '1.1.0',
    stamped: new Set<string>(),
    siblings: new Set<string>(),
    branch,
    form,
  };
  expect(candidateTags(versionTags(tags), owner).map(({ name }) => name)).toEqual(releases.split(' '));
});

test('a pre-release does not give its suffix to {branch}', () => {
  const matcher = formMatcher('{version}-{branch}', 'sonar');
  expect([matcher.exec('1.1.0-jazzy')?.[1], matcher.test('1.1.0-beta.2')]).toEqual(['jazzy', false]);
});

test('excludePaths leaves out a commit that changes only those files of the package', SLOW, async () => {
  const excludePaths = ['test/**', 'src/sonar/docs', '**/*.md', '!test/api/**'];
  const repo = repository({
    ...packageFiles('src/sonar', { name: 'sonar' }),
    '.rep132.json': JSON.stringify({ generate: { excludePaths } }),
  });
  repo.commit('Test it', { 'src/sonar/test/.a': '', '.github/ci.yml': '' });
  repo.commit('Describe it', { 'src/sonar/docs/a.rst': '', 'src/sonar/README.md': '' });
  repo.commit('Fix and test it', { 'src/sonar/test/b': '', 'src/sonar/b': '' });
  repo.commit('Change the API', { 'src/sonar/test/api/c': '' });
  const [{ lines }] = (await ledgers(repo)).ledgers;
  const excluded = 'all its files match "excludePaths"';
  expect(lines.map(({ reason }) => reason)).toEqual(['no section lists it', 'no section lists it', excluded, excluded]);
});

describe('a commit that a rebase put under a stamp with no tag', () => {
  const rebased = (...body) => {
    const repo = repository();
    repo.commit('Add one');
    repo.git('switch', '-qc', 'prepare');
    repo.commit('1.1.0', stamp('1.1.0', ...body));
    repo.git('switch', '-q', 'main');
    repo.commit('Guard the brake');
    repo.sh('git switch -q prepare; git rebase -q main');
    return repo;
  };

  test('is new with and without "releasing", and generate lists it once', async () => {
    const repo = rebased('* Add one');
    expect(await newInLedger(repo, { releasing: '1.1.0' })).toEqual(['Guard the brake']);
    expect(await newInLedger(repo)).toEqual(['Guard the brake']);
    await call(repo, generate);
    expect(repo.read().match(/Guard the brake|Add one/g)).toEqual(['Guard the brake', 'Add one']);
    expect(await fresh(repo)).toEqual([]);
  });

  test("is told by its date where the section is in the maintainer's own words", SLOW, async () => {
    expect(await newInLedger(rebased('* Many things'))).toEqual(['Guard the brake']);
  });

  test.each([
    ["in the maintainer's own words", '* Many things', ':'],
    ['in a clone without tags', '* Other', 'git tag -d 1.0.0'],
  ])('and every other unlisted commit is named by status, release and generate, %s', SLOW, async (_, entry, script) => {
    const repo = rebased(entry);
    repo.sh(script);
    const subjects = ['Guard the brake', 'Add one'];
    expect(await fresh(repo)).toEqual(subjects);
    const named = async (command, options) =>
      (await call(repo, command, options)).said.match(/Guard the brake|Add one/g);
    expect(await named(release, { push: false, dryRun: true })).toEqual(subjects);
    expect(await named(generate, {})).toEqual(['Add one']);
    expect(repo.read().match(/Guard the brake|Add one/g)).toEqual(['Guard the brake']);
  });

  test('is not one whose entry the review deleted', async () => {
    const repo = rebased('* Add one', '* Other');
    repo.commit('Review', stamp('1.1.0', '* Other'));
    expect(await newInLedger(repo, { releasing: '1.1.0' })).toEqual(['Guard the brake']);
    expect(await newInLedger(repo)).toEqual(['Guard the brake']);
  });
});

test('a commit is new if its released copy has only some of its files', async () => {
  const repo = withLines();
  repo.git('switch', '-qc', 'topic');
  repo.commit('Fix the range', { range: '1', docking: '1' });
  repo.sh('git switch -q main; git cherry-pick -x topic; git rm -q docking; git commit -q --amend --no-edit');
  repo.commit('1.1.0', stamp('1.1.0', '* Fix the range'));
  repo.sh('git tag 1.1.0; git merge -q --no-edit topic');
  expect(await newInLedger(repo)).toEqual(['Fix the range']);
});

test("an entry that generate wrote covers its author's next commit with that message, but not someone else's", async () => {
  const repo = withLines();
  repo.commit('Fix the build');
  await call(repo, generate);
  repo.commit('Fix the build');
  expect(await newInLedger(repo)).toEqual([]);
  repo.commit('Fix the build', undefined, '--author', 'Other Author <other@example.org>');
  expect(await newInLedger(repo)).toEqual(['Fix the build']);
  await call(repo, generate);
  expect([repo.read().includes('Other Author'), await newInLedger(repo)]).toEqual([true, []]);
});

test('a commit is new if its released copy has far fewer of its lines', async () => {
  const copies = {
    some_of_its_lines: 'one\ntwo\n',
    other_lines_and_far_fewer: 'first\n',
    about_as_many_adapted_to_its_branch: 'one\nsecond\n',
  };
  const repo = repository(packagePerCase(copies));
  repo.git('switch', '-qc', 'topic');
  const id = repo.commit(
    'Fix the range',
    packagePerCase(copies, () => ({ range: 'one\ntwo\nthree\n' })),
  );
  repo.git('switch', '-q', 'main');
  repo.commit(
    `Fix the range\n\n(cherry picked from commit ${id})`,
    packagePerCase(copies, (range) => ({ range })),
  );
  repo.commit('1.1.0', stampEach(copies, '1.1.0', '* Fix the range'));
  repo.sh('git tag 1.1.0; git merge -q --no-edit -X theirs topic');
  expect(
    mapValues(await newByPackage(repo), (subjects) => subjects.filter((each) => each === 'Fix the range')),
  ).toEqual({
    some_of_its_lines: ['Fix the range'],
    other_lines_and_far_fewer: ['Fix the range'],
    about_as_many_adapted_to_its_branch: [],
  });
});
