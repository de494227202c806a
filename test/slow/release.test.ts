import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { manifest, release, section } from '../support/files';
import { BIN, ENV, must, rep132, run, testWith } from '../support/programs';
import { packageFiles, repository, withRemote } from '../support/repository';

const PENDING = [section('Forthcoming', '* New'), release('* Old gain_', '', ' fault')];

function ready(files = {}, tag = '1.0.0') {
  const repo = repository(
    { ...packageFiles('lidar', { sections: PENDING }), ...packageFiles('sonar', { sections: PENDING }), ...files },
    tag,
  );
  return { repo, remote: withRemote(repo) };
}

function expectReleased({ repo, remote }, tag) {
  expect(remote.git('rev-parse', tag)).toBe(repo.git('rev-parse', tag));
  expect(
    remote
      .git('log', '--format=%s', 'main')
      .split('\n')
      .filter((subject) => /^v?\d/.test(subject)),
  ).toEqual([tag]);
  expect(remote.git('log', '-1', '--format=%s', tag)).toBe(tag);
  expect(remote.git('tag', '--merged', 'main')).toContain(tag);
}

function expectRefused(repo, flags, message, status = 1) {
  const before = repo.state();
  expect(repo.run(`release ${flags}`.trim())).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(repo.state()).toBe(before);
}

test('stamps, bumps, commits, tags and pushes, from any folder, though old history has faults', () => {
  const both = ready({ 'sonar/setup.py': "setup(version='1.0.0')\n" });
  both.repo.write({ staged: 'other work' });
  both.repo.git('add', 'staged');
  expect(rep132(join(both.repo.root, 'sonar'), 'release --bump minor --date 2024-03-05 --no-color').status).toBe(0);
  expectReleased(both, '1.1.0');
  expect(both.repo.git('show', '--format=', '--name-only').split('\n')).toEqual([
    'lidar/CHANGELOG.rst',
    'lidar/package.xml',
    'sonar/CHANGELOG.rst',
    'sonar/package.xml',
    'sonar/setup.py',
  ]);
  expect(both.repo.read('lidar/package.xml')).toBe(manifest({ name: 'lidar', version: '1.1.0' }));
  expect(both.repo.read('sonar/CHANGELOG.rst')).toContain(section('1.1.0 (2024-03-05)', '* New'));
  expect(both.repo.git('status', '--porcelain')).toBe('A  staged');
});

testWith('catkin_prepare_release')('makes the commit and tag that catkin_prepare_release makes', () => {
  const xml = manifest();
  const [ours, theirs] = [0, 1].map(() =>
    repository({ ...packageFiles('', { sections: [section('Forthcoming', '* New'), release()] }), 'package.xml': xml }),
  );
  for (const repo of [ours, theirs]) withRemote(repo);
  const flags = ['-y', '--bump', 'minor', '--tag-prefix', 'demo-'];
  ours.run(['release', ...flags]);
  must('catkin_prepare_release', flags, { cwd: theirs.root });
  const result = (repo) => [repo.git('log', '-1', '--format=%B %T %D'), repo.git('cat-file', '-t', 'demo-1.1.0')];
  expect(result(ours)).toEqual(result(theirs));
});

test('keeps the pattern of the last tag, and the version that "tag" stamped', () => {
  const both = ready({}, 'v1.0.0');
  both.repo.run('tag --bump major');
  both.repo.commit('Stamp', {});
  expect(both.repo.run('release').status).toBe(0);
  expectReleased(both, 'v2.0.0');
});

test('a dry run shows the diff and the git steps, and changes nothing', () => {
  const { repo } = ready();
  const before = repo.state();
  expect(repo.run('release --dry-run').stdout).toMatch(
    /\+ {2}<version>1.0.1<[^]*\ngit commit .*\ngit tag 1.0.1\ngit push --atomic .*\n$/,
  );
  expect(JSON.parse(repo.run('release -n --format json').stdout)).toMatchObject({
    version: '1.0.1',
    tag: '1.0.1',
    files: { length: 4 },
    git: { length: 3 },
  });
  expect(repo.state()).toBe(before);
});

describe('the compatibility attribute', () => {
  const compatible = () =>
    ready({ 'sonar/package.xml': manifest().replace('<version>', '<version compatibility="1.0.0">') }).repo;

  test.each([
    ['release -y', false],
    ['release -y --keep-compatibility', true],
  ])('with %s', (command, kept) => {
    const repo = compatible();
    repo.run(command);
    expect(repo.read('sonar/package.xml')).toContain(
      kept ? '<version compatibility="1.0.0">1.0.1<' : '<version>1.0.1<',
    );
  });

  testWith('script')('stays if the user says so on a terminal', () => {
    const repo = compatible();
    expect(must('script', ['-qec', `'${BIN}' release`, '/dev/null'], { cwd: repo.root, input: 'y\ny\n' })).toMatch(
      /still compatible with 1.0.0\?[^]*Go on\?/,
    );
    expect(repo.read('sonar/package.xml')).toContain('compatibility="1.0.0">1.0.1<');
  });
});

describe('all or nothing', () => {
  test('after a failing commit hook', () => {
    const { repo } = ready();
    repo.hook('pre-commit', 'echo not today >&2; exit 1');
    expectRefused(repo, '-y', /not today\n.*git commit failed.\nNothing was released/, 2);
  });

  test('after a failed write', () => {
    const { repo } = ready({ 'sonar/setup.py': `setup(version='1.0.0')\n${'#'.repeat(100_000)}\n` });
    const before = repo.state();
    expect(run('bash', ['-c', 'ulimit -f 50; "$0" release -y', BIN], { cwd: repo.root })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('setup.py: error: cannot write'),
    });
    expect(repo.state()).toBe(before);
  });

  test.each(['pre-commit', 'post-commit', 'pre-push'])('after Ctrl-C in %s', async (hook) => {
    const both = ready();
    const before = both.repo.state();
    // The command gets a process group of its own, which the hook interrupts as a terminal would.
    const path = both.repo.hook(hook, 'kill -INT 0; sleep 5');
    const [status] = await once(
      spawn(BIN, ['release', '-y'], { cwd: both.repo.root, env: ENV, detached: true, stdio: 'ignore' }),
      'exit',
    );
    // A server can complete a push that has begun, so then the commit and the tag stay.
    expect([status, both.repo.state() === before]).toEqual([2, hook !== 'pre-push']);
    rmSync(path);
    both.repo.run('release -y');
    expectReleased(both, '1.0.1');
  });
});

describe('after a rejected push', () => {
  function rejected() {
    const both = ready();
    const hook = both.remote.hook('update', 'case "$1" in refs/heads/*) exit 1;; esac');
    expect(both.repo.run('release -y --bump minor')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('resume 1.1.0'),
    });
    expect(both.remote.git('tag')).toBe('1.0.0');
    rmSync(hook);
    return both;
  }

  test('the same command resumes the release', () => {
    const both = rejected();
    expect(both.repo.read('.git/REP132_UNPUSHED')).toBe('1.1.0 1.1.0\n');
    expect(both.repo.run('release -y --bump minor')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Resuming 1.1.0'),
    });
    expectReleased(both, '1.1.0');
    expect(both.repo.run('release -n --bump minor').stdout).toContain('git tag 1.2.0');
  });

  test.each(['--rebase', '--no-rebase'])('also after a pull %s', (how) => {
    const both = rejected();
    const other = both.remote.clone();
    other.commit('Elsewhere');
    other.git('push', '-q');
    both.repo.git('pull', '-q', '--no-edit', how);
    expect(both.repo.run('release -y --bump minor').status).toBe(0);
    expectReleased(both, '1.1.0');
  });
});

describe('for a protected branch', () => {
  test('--finish does not tag a package that was never released', () => {
    const repo = repository(packageFiles('', { version: '0.0.0', sections: [] }), '');
    const remote = withRemote(repo);
    expect(repo.run('release --finish')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('nothing to tag'),
    });
    expect(remote.git('tag')).toBe('');
  });

  test.each(['--squash', '--no-ff'])('--no-tag, a merge with %s, then --finish', (how) => {
    const { repo, remote } = ready();
    repo.git('switch', '-qc', 'prepare');
    expect(repo.run('release --no-tag').status).toBe(0);
    expect([repo.git('tag'), remote.git('log', '-1', '--format=%s', 'main')]).toEqual(['1.0.0', 'Start']);
    repo.git('switch', '-q', 'main');
    repo.git('merge', '-q', '--no-commit', how, 'prepare');
    const merge = repo.commit('Prepare the release (#3)', {});
    repo.commit('Later work');
    expectRefused(repo, '--finish', /not on the remote branch/);

    repo.git('push', '-q');
    const fresh = remote.clone();
    expect(fresh.run('release --finish').status).toBe(0);
    expect(remote.git('rev-parse', '1.0.1')).toBe(how === '--squash' ? merge : repo.git('rev-parse', 'prepare'));
    expect(fresh.run('release --finish')).toMatchObject({ status: 0, stderr: '1.0.1 is released already.\n' });
  });
});
