import mapValues from 'lodash/mapValues';
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/commands/index';
import type { Commit } from '../../src/git/log';
import { commitSubject, isCatchUpMerge } from '../../src/history/messages';
import { manifest, release, section } from '../support/files';
import { builtOnce, call, changelog, packageFiles, packagePerCase, repository } from '../support/repository';
import { SLOW } from '../support/slow';
import { inEachPackage, ledgers, newByPackage, newInLedger, stamp, stampEach, states } from './support';

const LINES = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join('');

describe('a merge', () => {
  /** In the package of each case, both sides edit `code`, and `edit` runs before the merge is committed. */
  function merged(cases) {
    const repo = repository(packagePerCase(cases, () => ({ code: LINES, other: LINES })));
    repo.sh(`git switch -qc topic; sed -i 5s/.*/topic/ */code; git commit -qam Topic; git switch -q main
      ${inEachPackage(cases, ({ onMain = 'sed -i 25s/.*/main/ code' }) => onMain)}
      git commit -qam Main; git merge -q --no-commit topic || true
      ${inEachPackage(cases, ({ edit = ':' }) => edit)}
      git add -A; git commit -qm Join`);
    return repo;
  }

  test('is not new if it only joins its sides', SLOW, async () => {
    const cases = {
      combines_both_sides: {},
      follows_a_rename: { onMain: 'git mv code renamed' },
      keeps_both_lines_of_a_conflict: { onMain: 'sed -i 5s/.*/main/ code', edit: "sed -i '/^[<=>]/d' code" },
      joins_two_lines_of_a_conflict: { onMain: 'sed -i 5s/.*/main/ code', edit: "sed -i '5,9c main topic' code" },
      only_edits_the_changelog: { edit: 'echo "* More" >>CHANGELOG.rst' },
    };
    const found = await newByPackage(merged(cases));
    expect(mapValues(found, (subjects) => subjects.sort())).toEqual(mapValues(cases, () => ['Main', 'Topic']));
  });

  // A deleted file could be the old name of an added one, so those two cases get a merge each.
  test.each([
    {
      adds_a_line_to_a_file_that_its_commits_changed: { edit: 'echo evil >>code' },
      repeats_a_line: { edit: 'echo line 1 >>code' },
      adds_a_file: { edit: 'echo evil >new' },
    },
    { deletes_a_line: { edit: 'sed -i 15d code' }, deletes_a_file: { edit: 'rm other' } },
  ])('is new if it makes an edit of its own, case %#', async (cases) => {
    expect(await newByPackage(merged(cases))).toEqual(mapValues(cases, () => expect.arrayContaining(['Join'])));
  });

  test('with edits of its own is shown once, and drafted once', SLOW, async () => {
    const repo = merged({ sonar: { edit: 'echo evil >>code' } });
    expect((await states(repo)).filter((line) => line.endsWith('Join'))).toEqual(['new: Join']);
    await call(repo, generate);
    expect([repo.read('sonar/CHANGELOG.rst').match(/Join/g), await newInLedger(repo)]).toEqual([['Join'], []]);
  });

  test('is new if it throws a released change away', async () => {
    const repo = repository({ ...packageFiles(''), code: LINES });
    repo.sh('git switch -qc topic; echo a >a; git add a; git commit -qm Topic; git switch -q main');
    repo.commit('Fix', { code: 'fixed' });
    repo.commit('1.1.0', stamp('1.1.0', '* Fix'));
    repo.sh(`git tag 1.1.0; git switch -q topic; git merge -q --no-commit main; git checkout -q HEAD -- code
      git commit -qm 'Catch up'; git switch -q main; git merge -q --no-ff topic -m Land`);
    expect(await newInLedger(repo)).toEqual(['Catch up', 'Topic']);
  });

  test('that takes the submodule of an older branch is new, and no damage is reported', async () => {
    const repo = repository();
    const point = (digit) => `git update-index --add --cacheinfo 160000,${digit.repeat(40)},lib`;
    repo.sh(`${point('1')}; git commit -qm Add; git switch -qc topic; ${point('2')}; git commit -qm Topic
      git switch -q main; ${point('3')}; git commit -qm Main`);
    repo.write(stamp('1.1.0', '* Fix'));
    repo.sh(`git commit -qm 1.1.0 package.xml CHANGELOG.rst; git tag 1.1.0
      git merge -q --no-commit -s ours topic; ${point('2')}; git commit -qm Join`);
    expect(await newInLedger(repo)).toEqual(['Join', 'Topic']);
  });

  test('with an older branch that edits a released file is new if it undoes what was released', async () => {
    const takeTheBranch = 'git checkout -q topic -- code';
    const cases = {
      drops_a_released_line: { released: "sed -i '25a stop' code", edit: takeTheBranch, isNew: true },
      brings_back_a_removed_line: { released: 'sed -i 25d code', edit: takeTheBranch, isNew: true },
      drops_it_in_a_conflict: {
        released: "sed -i '5s/.*/main/; 25a stop' code",
        edit: 'git checkout -q --theirs code',
        isNew: true,
      },
      combines_the_two: { released: "sed -i '25a stop' code", edit: ':', isNew: false },
      has_the_released_change_too: { released: 'sed -i 10s/.*/both/ code', edit: takeTheBranch, isNew: false },
    };
    const repo = repository(packagePerCase(cases, () => ({ code: LINES })));
    repo.sh(`git switch -qc topic; sed -i '5s/.*/topic/; 10s/.*/both/' */code; git commit -qam Topic; git switch -q main
      ${inEachPackage(cases, ({ released }) => released)}`);
    repo.commit('1.1.0', stampEach(cases, '1.1.0', '* Fix'));
    repo.sh(`git tag 1.1.0; git merge -q --no-commit topic || true
      ${inEachPackage(cases, ({ edit }) => edit)}
      git commit -qam Join; sed -i '$a later' */code; git commit -qam Later`);
    expect(await newByPackage(repo)).toEqual(
      mapValues(cases, ({ isNew }) => (isNew ? ['Later', 'Join', 'Topic'] : ['Later', 'Topic'])),
    );
  });

  test.each([
    ["Merge branch 'jazzy' into topic", true],
    ["Merge branch 'noetic-devel' into topic", true],
    ["Merge branch 'topic' into jazzy", false],
    ["Merge branch 'main' into 'jazzy'\n\nSee merge request a/b!1", false],
  ])('%j only brings a branch up to date: %s', (message, expected) => {
    expect(isCatchUpMerge({ message } as Commit)).toBe(expected);
  });
});

test('a subtree brings its unreleased commits, and a merge that adds the package is new', async () => {
  const repo = repository({ ...packageFiles('sonar'), code: 'Not the file of lidar' });
  const old = repository({ ...packageFiles('', { name: 'lidar' }), code: LINES });
  old.commit('Fix the range');
  const fetch = `git fetch -q --no-tags ${old.root} main`;
  repo.sh(`${fetch}; git merge -q -s ours --no-commit --allow-unrelated-histories FETCH_HEAD
    git read-tree --prefix=drivers/lidar/ -u FETCH_HEAD; git commit -qm 'Add lidar'`);
  expect(await newInLedger(repo, { path: 'drivers/lidar' })).toEqual(['Add lidar', 'Fix the range']);

  repo.commit('1.1.0', {
    ...packageFiles('sonar', { version: '1.1.0' }),
    'drivers/lidar/package.xml': manifest({ name: 'lidar', version: '1.1.0' }),
  });
  repo.sh('git tag 1.1.0; sed -i 25s/.*/here/ drivers/lidar/code; git commit -qam Local');
  old.sh('sed -i 5s/.*/there/ code; git commit -qam Upstream');
  repo.sh(`${fetch}; git merge -q -X subtree=drivers/lidar FETCH_HEAD -m 'Pull lidar'`);
  expect((await newInLedger(repo)).sort()).toEqual(['Local', 'Upstream']);
  expect((await ledgers(repo)).outside.map(commitSubject)).toEqual([]);
});

describe('a release of an older distribution that is merged forward', () => {
  const sections = (...versions) => ({
    'CHANGELOG.rst': changelog(
      'sonar',
      ...versions.map((each) => section(`${each} (2024-02-01)`, '* Some')),
      release(),
    ),
  });
  /** main has released 1.1.0, and humble 1.0.1 and 1.0.2. */
  const diverged = builtOnce(() => {
    const repo = repository();
    repo.commit('Shared');
    repo.git('branch', 'humble');
    const picked = repo.commit('Backported');
    repo.commit('1.1.0', stamp('1.1.0'));
    repo.sh(`git tag 1.1.0; git switch -q humble; git cherry-pick -x ${picked}`);
    for (const version of ['1.0.1', '1.0.2']) {
      repo.commit(`Fix in ${version}`);
      repo.commit(version, stamp(version));
      repo.git('tag', version);
    }
    repo.git('switch', '-q', 'main');
    return repo;
  });

  test.each([
    [[], ['Fix in 1.0.2', 'Fix in 1.0.1']],
    [['1.0.2'], ['Fix in 1.0.1']],
    [['1.0.2', '1.0.1'], []],
  ])('with the sections %j leaves %j new', async (cameAlong, expected) => {
    const repo = diverged();
    repo.git('merge', '-q', '--no-commit', '-X', 'ours', 'humble');
    repo.commit('Port', sections('1.1.0', ...cameAlong));
    expect(await newInLedger(repo)).toEqual(expected);
  });

  test('does not cover its commits on a branch that only raised package.xml', async () => {
    const repo = diverged();
    repo.sh('git tag -d 1.1.0; git reset -q --hard $(git merge-base main humble)');
    repo.commit('Raise', { 'package.xml': manifest({ version: '1.1.0' }) });
    repo.git('merge', '-q', '--no-commit', '-X', 'ours', 'humble');
    repo.commit('Port', sections());
    expect(await newInLedger(repo)).toEqual(['Fix in 1.0.2', 'Fix in 1.0.1', 'Backported', 'Shared']);
  });

  test('does not cover the commits of this branch if only its section is copied', async () => {
    const repo = diverged();
    repo.git('tag', '-d', '1.0.1', '1.0.2');
    repo.commit('Add one');
    repo.commit('Copy the section', sections('1.1.0', '1.0.1'));
    expect(await newInLedger(repo)).toEqual(['Add one']);
  });
});
