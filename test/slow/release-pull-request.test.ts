/** Runs the steps of samples/release-pull-request.yml against a local remote, with a stand-in for gh. */
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { runAction } from '../support/action';
import { folderWith, read, ROOT, write } from '../support/files';
import { ENV, must, testWith } from '../support/programs';
import { packageFiles, repository, withRemote } from '../support/repository';

const [JOB] = Object.values(parse(read(ROOT, 'samples/release-pull-request.yml')).jobs);

function gitHub() {
  const config = {
    generate: { group: true },
    release: { tag: '{version}-{branch}', message: 'chore: release {version}', signoff: true },
  };
  const repo = repository(
    { ...packageFiles('sonar'), ...packageFiles('lidar'), '.rep132.json': JSON.stringify(config) },
    '1.0.0-main',
  );
  const remote = withRemote(repo);
  const home = folderWith({ state: '{"pulls": [], "releases": {}}' });
  symlinkSync(join(ROOT, 'test/support/gh-stand-in.js'), join(home, 'gh'));
  const state = () => JSON.parse(read(home, 'state'));

  /** Pushes the branch, and runs the workflow for that push. */
  const push = (branch) => {
    repo.git('push', '-q', 'origin', branch);
    const clone = remote.clone('--branch', branch);
    const temp = folderWith();
    const values = {
      'github.ref_name': branch,
      'github.token': 'none',
      'github.event.repository.default_branch': 'main',
      'runner.temp': temp,
    };
    const expand = (text) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => values[name]);
    let log = '';
    for (const step of JOB.steps.slice(1)) {
      if (step.if && !values[step.if]) continue;
      if (step.uses) {
        const { status, stdout, outputs } = runAction(
          { clone, name: 'push', event: {} },
          { command: expand(step.with.command) },
        );
        expect(status, stdout).toBe(0);
        for (const name of ['version', 'tag']) values[`steps.${step.id}.outputs.${name}`] = outputs[name] ?? '';
        log += stdout;
      } else {
        const own = Object.entries({ ...JOB.env, ...step.env }).map(([name, value]) => [name, expand(value)]);
        const env = {
          ...Object.fromEntries(own),
          RUNNER_TEMP: temp,
          GH_STATE: join(home, 'state'),
          PATH: `${home}:${ENV.PATH}`,
        };
        log += must('bash', ['-e', '-c', step.run], { cwd: clone.root, env });
      }
    }
    return log;
  };
  const openPull = (base) => state().pulls.find((pull) => pull.open && pull.base === base);
  const merge = (base, how) => {
    const { number, head, title } = openPull(base);
    repo.git('fetch', '-q', '--force');
    repo.git('switch', '-q', base);
    if (how === 'rebase') repo.git('cherry-pick', `${base}..origin/${head}`);
    else {
      repo.git('merge', '-q', '--no-commit', how === 'merge' ? '--no-ff' : '--squash', `origin/${head}`);
      repo.commit(how === 'merge' ? `Merge pull request #${number} from team/${head}` : `${title} (#${number})`, {});
    }
    const now = state();
    now.pulls[number - 1].open = false;
    write(home, { state: JSON.stringify(now) });
    return push(base);
  };
  return { repo, remote, state, push, openPull, merge };
}

testWith('jq')('makes three releases on two branches, each from one pull request', () => {
  const { repo, remote, state, push, openPull, merge } = gitHub();
  push('main');
  expect(state().pulls).toEqual([]);

  repo.git('branch', 'jazzy');
  repo.git('push', '-q', 'origin', 'jazzy', '1.0.0-main:refs/tags/1.0.0-jazzy');
  repo.commit('fix: stop the drift', { 'sonar/a': '' });
  push('main');
  expect(openPull('main')).toMatchObject({
    title: 'chore: release 1.0.1',
    body: expect.stringContaining('stop the drift'),
  });
  repo.commit('feat: read `$(ranges)`', { 'lidar/a': '' });
  push('main');
  repo.git('switch', '-q', 'jazzy');
  repo.git('cherry-pick', '-x', 'main^');
  push('jazzy');
  expect(state().pulls).toMatchObject([
    { base: 'main', title: 'chore: release 1.1.0', body: expect.stringContaining('`$(ranges)`') },
    { base: 'jazzy', title: 'chore: release 1.0.1' },
  ]);
  expect(remote.git('log', '-1', '--format=%B', 'rep132/release-main')).toContain('Signed-off-by:');

  merge('main', 'squash');
  merge('jazzy', 'merge');
  expect(state().pulls.filter(({ open }) => open)).toEqual([]);

  repo.git('switch', '-q', 'main');
  repo.commit('feat!: drop the old topic', { 'sonar/b': '' });
  push('main');
  repo.git('fetch', '-q', '--force');
  repo.git('switch', '-q', '--detach', 'origin/rep132/release-main');
  repo.commit('Reword', {
    'sonar/CHANGELOG.rst': repo.read('sonar/CHANGELOG.rst').replace('old topic', 'topic /range'),
  });
  repo.git('push', '-q', 'origin', 'HEAD:rep132/release-main');
  repo.git('switch', '-q', 'main');
  repo.commit('fix: come in between', { 'lidar/b': '' });
  expect(push('main')).toContain('is not drafted again');
  expect(merge('main', 'rebase')).toMatch(/::warning.*no entry.*fix: come in between/);

  expect(state().releases).toEqual({
    '1.0.0-main': expect.anything(),
    '1.0.0-jazzy': expect.anything(),
    '1.1.0-main': { latest: 'true', notes: expect.stringMatching(/ranges[^]*drift/) },
    '1.0.1-jazzy': { latest: 'false', notes: expect.not.stringContaining('ranges') },
    '2.0.0-main': { latest: 'true', notes: expect.stringContaining('topic /range') },
  });
  for (const tag of ['1.1.0-main', '1.0.1-jazzy', '2.0.0-main'])
    expect(remote.git('show', `${tag}:lidar/package.xml`)).toContain(`<version>${tag.split('-')[0]}<`);
});

testWith('jq')('closes the pull request when its only change is reverted', () => {
  const { repo, push, state } = gitHub();
  repo.commit('fix: try this', { 'sonar/a': '' });
  push('main');
  repo.git('revert', '--no-edit', 'HEAD');
  push('main');
  expect(state().pulls).toMatchObject([{ open: false }]);
});
