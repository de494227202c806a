/** Teams have copied this release workflow, so it must keep working. It runs on a local remote, with a stand-in for gh. */
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { runAction } from '../support/action';
import { folderWith, read, release, ROOT, section, write } from '../support/files';
import { BIN, ENV, must, testWith } from '../support/programs';
import { changelog, packageFiles, repository, withRemote } from '../support/repository';
import { makeSigningKey } from '../support/signing';

const [JOB] = Object.values(parse(read(ROOT, 'test/support/workflow-with-commands.yml')).jobs);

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
    // With its names filled in, an expression of the sample is also one of JavaScript.
    const evaluate = (code) => runInNewContext(code.replace(/\w+\.[\w.]+/g, (name) => JSON.stringify(values[name])));
    const expand = (text) => text.replace(/\$\{\{ (.+?) \}\}/g, (_, code) => evaluate(code));
    values['env.BUMP'] = expand(JOB.env.BUMP);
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

testWith('jq')("keeps a distribution's branch to its series, and tags without a key after a signed tag", () => {
  const { repo, remote, push, merge } = gitHub();
  const key = makeSigningKey();
  repo.git('-c', 'gpg.format=ssh', '-c', `user.signingkey=${key}`, 'tag', '-sm', 'Signed', '1.0.0-jazzy');
  repo.git('push', '-q', 'origin', '1.0.0-jazzy');
  repo.git('switch', '-qc', 'jazzy');
  repo.commit('feat: read ranges', { 'sonar/a': '' });
  push('jazzy');
  merge('jazzy', 'squash');
  expect(remote.git('tag').split('\n')).toEqual(['1.0.0-jazzy', '1.0.0-main', '1.0.1-jazzy']);
});

testWith('jq')('cuts notes that are too long for GitHub', () => {
  const { repo, push, merge, state } = gitHub();
  const lines = Array.from({ length: 700 }, (_, at) => `* Change ${at} of @param${' and more'.repeat(20)}`);
  const text = changelog('sonar', section('Forthcoming', ...lines), release('* First release'));
  repo.commit('fix: change much', { 'sonar/CHANGELOG.rst': text });
  push('main');
  merge('main', 'merge');
  for (const body of [state().pulls[0].body, state().releases['1.0.1-main'].notes])
    expect(body).toMatch(/Change 0 of `@param`[^]*\nThe changelogs have the rest.\n$/);
});

testWith('jq')('says what to do if GitHub refuses the tag for a workflow file, and goes on once that is done', () => {
  const { repo, remote, push, merge, state } = gitHub();
  repo.commit('fix: stop the drift', { 'sonar/a': '' });
  push('main');
  const refusal = 'refusing to allow a GitHub App to create or update workflow ci.yml without workflows permission';
  write(remote.root, { 'hooks/update': `#!/bin/sh\ncase $1 in refs/tags/*) echo ${refusal}; exit 1;; esac\n` });
  must('chmod', ['+x', join(remote.root, 'hooks/update')]);
  expect(() => merge('main', 'merge')).toThrow('in your own clone');

  must('rm', [join(remote.root, 'hooks/update')]);
  must(BIN, ['release', '--finish', '-y'], { cwd: repo.root });
  push('main');
  expect(state().releases['1.0.1-main'].notes).toContain('stop the drift');
});

testWith('jq')('keeps the words of a reviewer who amends its commit', () => {
  const { repo, remote, push } = gitHub();
  repo.commit('fix: stop the drift', { 'sonar/a': '' });
  push('main');
  repo.sh(`git fetch -q; git switch -q --detach origin/rep132/release-main; sed -i s/drift/skid/ sonar/CHANGELOG.rst
    GIT_COMMITTER_EMAIL=two@example.org git commit -qa --amend --no-edit
    git push -qf origin HEAD:rep132/release-main; git switch -q main`);
  repo.commit('fix: come in between', { 'lidar/b': '' });
  expect(push('main')).toContain('is not drafted again');
  expect(remote.git('show', 'rep132/release-main:sonar/CHANGELOG.rst')).toContain('skid');
});
