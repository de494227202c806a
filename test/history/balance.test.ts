import { describe, expect, test } from 'vitest';
import { generate } from '../../src/commands/index';
import type { Commit } from '../../src/git/log';
import { commitSubject, isCatchUpMerge } from '../../src/history/messages';
import { manifest, release, section } from '../support/files';
import { call, changelog, packageFiles, repository } from '../support/repository';
import { ledgers, newInLedger, stamp, states } from './support';

const LINES = Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join('');

describe('a merge', () => {
  /** Both sides edit `code`, and `edit` runs before the merge is committed. */
  function merged(edit, onMain = 'sed -i 25s/.*/main/ code') {
    const repo = repository({ ...packageFiles(''), code: LINES, other: LINES });
    repo.sh(`git switch -qc topic; sed -i 5s/.*/topic/ code; git commit -qam Topic
      git switch -q main; ${onMain}; git commit -qam Main
      git merge -q --no-commit topic || true; ${edit}; git add -A; git commit -qm Join`);
    return repo;
  }

  test.each([
    ['combines both sides', ':', undefined],
    ['follows a rename', ':', 'git mv code renamed'],
    ['keeps both lines of a conflict', "sed -i '/^[<=>]/d' code", 'sed -i 5s/.*/main/ code'],
    ['joins two lines of a conflict', "sed -i '5,9c main topic' code", 'sed -i 5s/.*/main/ code'],
    ['only edits the changelog', 'echo "* More" >>CHANGELOG.rst', undefined],
  ])('is not new if it %s', async (_, edit, onMain) => {
    expect((await newInLedger(merged(edit, onMain))).sort()).toEqual(['Main', 'Topic']);
  });

  test.each([
    ['adds a line to a file that its commits changed', 'echo evil >>code'],
    ['repeats a line', 'echo line 1 >>code'],
    ['deletes a line', 'sed -i 15d code'],
    ['adds a file', 'echo evil >new'],
    ['deletes a file', 'rm other'],
  ])('is new if it %s', async (_, edit) => {
    expect(await newInLedger(merged(edit))).toContain('Join');
  });

  test('with edits of its own is shown once, and drafted once', async () => {
    const repo = merged('echo evil >>code');
    expect((await states(repo)).filter((line) => line.endsWith('Join'))).toEqual(['new: Join']);
    await call(repo, generate);
    expect([repo.read().match(/Join/g), await newInLedger(repo)]).toEqual([['Join'], []]);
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

  test.each([
    ['drops a released line', "sed -i '25a stop' code", 'git checkout -q topic -- code', true],
    ['brings back a line that the release removed', 'sed -i 25d code', 'git checkout -q topic -- code', true],
    ['drops it in a conflict', "sed -i '5s/.*/main/; 25a stop' code", 'git checkout -q --theirs code', true],
    ['combines the two', "sed -i '25a stop' code", ':', false],
    ['has the released change too', 'sed -i 10s/.*/both/ code', 'git checkout -q topic -- code', false],
  ])('with an older branch that edits a released file, and %s', async (_, released, edit, isNew) => {
    const repo = repository({ ...packageFiles(''), code: LINES });
    repo.sh(`git switch -qc topic; sed -i '5s/.*/topic/; 10s/.*/both/' code; git commit -qam Topic
      git switch -q main; ${released}`);
    repo.commit('1.1.0', stamp('1.1.0', '* Fix'));
    repo.sh(`git tag 1.1.0; git merge -q --no-commit topic || true; ${edit}; git commit -qam Join
      echo later >>code; git commit -qam Later`);
    expect(await newInLedger(repo)).toEqual(isNew ? ['Later', 'Join', 'Topic'] : ['Later', 'Topic']);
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
  function diverged() {
    const repo = repository();
    const shared = repo.commit('Shared');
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
    return { repo, shared };
  }

  test.each([
    [[], ['Fix in 1.0.2', 'Fix in 1.0.1']],
    [['1.0.2'], ['Fix in 1.0.1']],
    [['1.0.2', '1.0.1'], []],
  ])('with the sections %j leaves %j new', async (cameAlong, expected) => {
    const { repo } = diverged();
    repo.git('merge', '-q', '--no-commit', '-X', 'ours', 'humble');
    repo.commit('Port', sections('1.1.0', ...cameAlong));
    expect(await newInLedger(repo)).toEqual(expected);
  });

  test('does not cover its commits on a branch that only raised package.xml', async () => {
    const { repo, shared } = diverged();
    repo.sh(`git tag -d 1.1.0; git reset -q --hard ${shared}`);
    repo.commit('Raise', { 'package.xml': manifest({ version: '1.1.0' }) });
    repo.git('merge', '-q', '--no-commit', '-X', 'ours', 'humble');
    repo.commit('Port', sections());
    expect(await newInLedger(repo)).toEqual(['Fix in 1.0.2', 'Fix in 1.0.1', 'Backported', 'Shared']);
  });

  test('does not cover the commits of this branch if only its section is copied', async () => {
    const { repo } = diverged();
    repo.git('tag', '-d', '1.0.1', '1.0.2');
    repo.commit('Add one');
    repo.commit('Copy the section', sections('1.1.0', '1.0.1'));
    expect(await newInLedger(repo)).toEqual(['Add one']);
  });
});
