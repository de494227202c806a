import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { plainLines } from '../../src/emit/plain';
import { checkChangelog, parseChangelog } from '../../src/index';
import { folderWith, manifest, read, release, section } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { catkin, docutils } from '../support/oracles';
import { BIN, must, rep132, testWith } from '../support/programs';
import { changelog, packageFiles, repository } from '../support/repository';

const linesOf = (part) =>
  plainLines(part.body, { bullet: '*', width: Infinity }).map((line) => line.replace(/^\* /, ''));

/** Runs generate, and returns the bullets of a pending section. */
function generated(repo, flags = '--skip-contributors', file = 'CHANGELOG.rst') {
  expect(repo.run(`generate ${flags}`.trim())).toMatchObject({ status: 0 });
  return linesOf(parseChangelog(repo.read(file)).pending);
}

const atVersion = (version, ...body) =>
  packageFiles('', { version, sections: [section(`${version} (2024-02-01)`, ...body), release()] });

test('writes the layout of the catkin tools, with a marker for the next run', () => {
  const repo = repository();
  repo.commit('Add one');
  const head = repo.commit('Add two');
  repo.run('generate -y');
  const pending = section(
    'Forthcoming',
    '* Add two',
    '* Add one',
    '* Contributors: Dev One',
    '',
    `.. rep132-generated-through: ${head}`,
  );
  expect(repo.read()).toBe(changelog('sonar', pending, release('* First release')));
});

describe('finds the last release', () => {
  test.each(['v1.0.0', 'demo-1.0.0', 'sonar/v1.0.0'])('at the tag %s, with another tag nearer', (tag) => {
    const repo = repository(undefined, '');
    repo.commit('Released');
    repo.git('tag', '-a', '-m', tag, tag);
    repo.commit('Add one');
    repo.git('tag', 'field-trial');
    repo.git('tag', 'firmware-2.0.0');
    expect(generated(repo)).toEqual(['Add one']);
  });

  test.each(['missing', 'on another branch'])('when its tag is %s', (how) => {
    const repo = repository();
    repo.commit('Released');
    repo.commit('Prepare', atVersion('1.1.0', '* In other words'));
    if (how !== 'missing')
      repo.git('tag', '1.1.0', repo.git('commit-tree', '-m', 'Elsewhere', '-p', '1.0.0', 'HEAD^{tree}'));
    repo.commit('Add one');
    expect(generated(repo)).toEqual(how === 'missing' ? ['Add one'] : ['Add one', 'Released']);
  });

  test('at --since', () => {
    const repo = repository();
    for (const message of ['Add one', 'Add two']) repo.commit(message);
    expect(generated(repo, '--skip-contributors --since HEAD^')).toEqual(['Add two']);
  });

  test('or says that the clone is too shallow', () => {
    const repo = repository();
    for (const message of ['Add one', 'Add two']) repo.commit(message);
    const shallow = repo.clone('--depth=1');
    for (const command of ['generate', 'generate --all --print-root']) {
      expect(shallow.run(command)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('git fetch --unshallow'),
      });
    }
    expect(shallow.git('status', '--porcelain')).toBe('');
    expect(generated(repo.clone('--depth=3'))).toEqual(['Add two', 'Add one']);
  });
});

describe('a second run', () => {
  function edited() {
    const repo = repository();
    repo.git('switch', '-qc', 'topic');
    for (const message of ['Keep me', 'Reword me', 'Delete me']) repo.commit(message);
    repo.run('generate');
    repo.commit('Update the changelog', {
      'CHANGELOG.rst': repo.read().replace('Reword me', 'Reworded').replace('* Delete me\n', ''),
    });
    return repo;
  }

  test('changes nothing if nothing is new', () => {
    const repo = edited();
    repo.run('generate');
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test('adds only new commits, and keeps hand edits', () => {
    const repo = edited();
    repo.commit('Add more', undefined, '--author', 'Ann Two <two@example.org>');
    expect(generated(repo, '')).toEqual(['Add more', 'Reworded', 'Keep me', 'Contributors: Ann Two, Dev One']);
    expect(repo.read().match(/generated-through/g)).toHaveLength(1);
  });

  test('does so after a rebase, also in a clone that lacks the old commits', () => {
    const repo = edited();
    repo.git('rebase', '-q', '--force-rebase', 'main');
    repo.commit('Add more');
    for (const each of [repo.clone(), repo])
      expect(generated(each)).toEqual(['Add more', 'Reworded', 'Keep me', 'Contributors: Dev One']);
  });

  test('does not repeat what another tool listed', () => {
    const repo = repository(packageFiles('', { sections: [section('Forthcoming', '- Add one'), release()] }));
    for (const message of ['Add one', 'Add two']) repo.commit(message);
    repo.run('generate --skip-contributors');
    expect(repo.read()).toContain('-\n- Add two\n- Add one\n\n');
  });
});

test('puts the pending section above the newest release, under its series, with its line endings', () => {
  const text = `1.0\n===\nThe series.\n\n1.0.0 (2024-01-10)\n~~~~~~~~~~~~~~~~~~\n* One\n`.replaceAll('\n', '\r\n');
  const repo = repository({ 'package.xml': manifest(), 'CHANGELOG.rst': text });
  const head = repo.commit('Add one');
  repo.run('generate --skip-contributors');
  expect(repo.read()).toBe(
    text.replace(
      '1.0.0',
      `Forthcoming\r\n~~~~~~~~~~~\r\n* Add one\r\n\r\n.. rep132-generated-through: ${head}\r\n\r\n1.0.0`,
    ),
  );
});

describe('messages', () => {
  testWith('python3-docutils')('--full-messages adds bodies as sound RST, without the noise', () => {
    const repo = repository();
    repo.commit(
      'Rework *it*\n\n* first\n  goes on\n   * inner\n\nText with std::\n    indented\n\n---------\n\n(cherry picked from commit abc123)\nSigned-off-by: A <a@e.org>',
    );
    expect(generated(repo, '--skip-contributors --full-messages')).toEqual([
      'Rework *it*',
      '  * first',
      '    goes on',
      '    * inner',
      '  Text with std::',
      '  indented',
    ]);
    expect(docutils([repo.read()])[0]).toMatchObject({ warnings: [], constructs: [] });
  });

  function merged() {
    const repo = repository();
    repo.git('remote', 'add', 'origin', 'git@github.com:team/sonar.git');
    repo.git('switch', '-qc', 'topic');
    repo.commit('Step one', undefined, '--author', 'Ann Two <two@example.org>');
    repo.git('switch', '-q', 'main');
    repo.commit('Direct');
    repo.git('switch', '-q', 'topic');
    repo.git('merge', '-q', '-m', "Merge branch 'main' into topic", 'main');
    repo.git('switch', '-q', 'main');
    repo.git('merge', '-q', '--no-ff', '-m', 'Merge pull request #7 from ann/topic\n\nAdd the filter', 'topic');
    return repo;
  }

  test.each(['', ' --skip-merges'])('merges are not listed twice%s', (flag) => {
    expect(generated(merged(), `--skip-contributors${flag}`)).toEqual(['Direct', 'Step one']);
  });

  test("--only-merges gives the pull request's title, link and author", () => {
    expect(generated(merged(), '--only-merges')).toEqual([
      'Add the filter (#7 <https://github.com/team/sonar/issues/7>)',
      'Contributors: Ann Two',
    ]);
  });

  test('release and changelog commits stay out, but not one that also changes the manifest', () => {
    const repo = repository();
    repo.commit('Bump', atVersion('1.1.0'));
    repo.commit('Tidy the changelog', { 'CHANGELOG.rst': `${repo.read()}\n` });
    repo.commit('Change the address', { 'package.xml': manifest({ version: '1.2.0', email: 'new@example.org' }) });
    expect(generated(repo, '--skip-contributors --since 1.0.0')).toEqual(['Change the address']);
  });

  test('contributors come through .mailmap, with co-authors and without bots', () => {
    const repo = repository({
      ...packageFiles(''),
      '.mailmap': 'Ann Two <two@example.org>\nBo Three <three@example.org>\n',
    });
    repo.commit('One\n\nCo-authored-by: bo3 <three@example.org>', undefined, '--author', 'ann <two@example.org>');
    repo.commit('Two', undefined, '--author', 'dependabot[bot] <bot@example.org>');
    expect(generated(repo, '').at(-1)).toBe('Contributors: Ann Two, Bo Three');
  });

  test("links prefer the manifest to a fork, and never hold a remote's credentials", () => {
    const repo = repository();
    repo.git('remote', 'add', 'origin', 'https://me:s3cret@git.example.org/fork/sonar.git');
    repo.commit('Fix #12 and ROS-4');
    const diff = (flags = '') => repo.run(`generate -n ${flags}`.trim()).stdout;
    expect(diff()).toContain('+* Fix `#12 <https://git.example.org/fork/sonar/issues/12>`_ and ROS-4');
    expect(diff('--link-template ROS-=https://t.example.org/{id}')).toContain('`ROS-4 <https://t.example.org/4>`_');
    repo.write({
      'package.xml': manifest().replace(
        '</package>',
        '<url type="bugtracker">https://github.com/team/sonar/issues</url></package>',
      ),
    });
    expect(diff()).toContain('<https://github.com/team/sonar/issues/12>');
  });
});

describe('many packages', () => {
  test('follows a move, starts a new package, and gives an unchanged one an empty section', () => {
    const repo = repository({ ...packageFiles('sonar'), ...packageFiles('idle') });
    repo.commit('Before the move', { 'sonar/a.py': 'a' });
    mkdirSync(join(repo.root, 'drivers'));
    repo.git('mv', 'sonar', 'drivers/ring');
    repo.commit('Move and rename', { 'drivers/ring/package.xml': manifest({ name: 'ring' }) });
    repo.commit('Add lidar', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.0.0' }) });
    expect(generated(repo, undefined, 'drivers/ring/CHANGELOG.rst')).toEqual(['Move and rename', 'Before the move']);
    expect(generated(repo, undefined, 'lidar/CHANGELOG.rst')).toEqual(['Add lidar']);
    expect(generated(repo, undefined, 'idle/CHANGELOG.rst')).toEqual([]);
  });

  test('skips a submodule, and works from a subfolder of a worktree', () => {
    const repo = repository(packageFiles('sonar'));
    repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', repository().root, 'vendor');
    repo.commit('Add one', { 'sonar/src/a.py': 'a' });
    expect(repo.run('generate').stderr).toContain('Skipped vendor');
    expect(repo.git('status', '--porcelain')).toBe('M sonar/CHANGELOG.rst');

    const tree = join(folderWith(), 'tree');
    repo.git('worktree', 'add', '-q', tree);
    expect(rep132(join(tree, 'sonar/src'), 'generate').status).toBe(0);
    expect(read(tree, 'sonar/CHANGELOG.rst')).toContain('* Add one');
  });

  test('calls git equally often for any size', () => {
    const counts = [1, 6].map((size) => {
      const names = Array.from({ length: size }, (_, index) => `pkg${index}`);
      const repo = repository(Object.assign({}, ...names.map((name) => packageFiles(name))));
      for (const name of names) repo.commit(`Work\n\nCo-authored-by: ${name} <${name}@e.org>`, { [`${name}/a`]: name });
      const trace = join(folderWith(), 'trace');
      repo.run('generate', { env: { GIT_TRACE: trace } });
      return read(trace).match(/built-in: git/g).length;
    });
    expect(counts[1]).toBe(counts[0]);
  });
});

testWith('python3-catkin-pkg')('--all writes each release since the package began', () => {
  const repo = repository({ 'README.md': '' }, '0.9.0');
  repo.commit('Add sonar', { 'sonar/package.xml': manifest({ version: '0.0.0' }) });
  for (const version of ['1.0.0', '1.1.0', '1.2.0']) {
    repo.commit(`Work for ${version} here`, { 'sonar/a.py': version });
    repo.commit(version, { 'sonar/package.xml': manifest({ version }) });
    if (version !== '1.1.0') repo.git('tag', version);
  }
  repo.commit('Next', { 'sonar/a.py': '' });
  expect(generated(repo, '--all --skip-contributors', 'sonar/CHANGELOG.rst')).toEqual(['Next']);
  const text = repo.read('sonar/CHANGELOG.rst');
  expect(checkChangelog(text)).toEqual([]);
  expect(catkin([text])[0].map(({ version, text }) => [version, text])).toEqual([
    ['1.2.0', '* Work for 1.2.0 here'],
    ['1.1.0', '* Work for 1.1.0 here'],
    ['1.0.0', '* Work for 1.0.0 here\n* Add sonar'],
  ]);
});

test('--print-root and --dry-run write nothing', () => {
  const repo = repository(packageFiles('sonar'));
  repo.commit('Outside any package');
  expect(repo.run('generate --print-root --skip-contributors').stdout).toBe(
    changelog('repository-level', section('Forthcoming', '* Outside any package')),
  );
  repo.commit('Inside', { 'sonar/a.py': '' });
  expect(JSON.parse(repo.run('generate -n --format json').stdout)).toMatchObject({
    dryRun: true,
    files: [{ path: 'sonar/CHANGELOG.rst', diff: expect.stringContaining('+Forthcoming') }],
  });
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('names another version control system', () => {
  expect(rep132(folderWith({ ...packageFiles(''), '.hg/requires': '' }), 'generate')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Mercurial'),
  });
});

testWith('script')('shows progress on a terminal when git takes long', () => {
  const repo = repository();
  const env = withGitThatRuns('case " $* " in *" log "*) sleep 1.5;; esac');
  expect(repo.run('generate -n', { env }).stderr).not.toContain('Reading');
  expect(must('script', ['-qec', `'${BIN}' generate -n`, '/dev/null'], { cwd: repo.root, env })).toContain(
    'Reading the history',
  );
});
