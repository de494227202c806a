/** Runs the sample release workflows against a local remote and a stand-in for GitHub's API. */
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { readInputs } from '../../src/action/inputs';
import { adviseOnGit, adviseOnRequest } from '../../src/action/release/advice';
import { chooseBump } from '../../src/action/release/bump';
import { giveAway } from '../support/action';
import { filesIn, folderWith, read, release, ROOT, section } from '../support/files';
import { blocksIn } from '../support/manual';
import { must, testWith } from '../support/programs';
import { changelog, openRepository, packageFiles, repository, withRemote } from '../support/repository';
import { makeSigningKey } from '../support/signing';
import { SLOW } from '../support/slow';

const require = createRequire(import.meta.url);
const { mergePull } = require('../support/github/merge.js');
const { runWorkflow } = require('../support/github/runner.js');
const { changeState, readState, TOKEN } = require('../support/github/state.js');

const ON_PUSH = read(ROOT, 'samples/release-pull-request.yml');
const ON_BUTTON = read(ROOT, 'samples/release-direct.yml');
const HEAD = 'rep132/release-main';
const PACKAGES = { ...packageFiles('sonar'), ...packageFiles('lidar') };

const failing = (failingRoute, ...answer) => ({
  intercept: (route) => (route === failingRoute ? answer : undefined),
});
const RELEASE_FAILS = failing('POST releases', 502, { message: 'Bad Gateway' });

function onGitHub(repo = repository(PACKAGES)) {
  const remote = withRemote(repo);
  changeState(remote.root, ({ runs }) => (runs.main = repo.git('rev-parse', 'HEAD')));
  const state = () => readState(remote.root);
  const run = async (workflow, branch, { status = 0, ...options } = {}) => {
    const result = await runWorkflow(remote.root, workflow, branch, options);
    expect(result.status, result.log).toBe(status);
    expect(result.log).not.toContain(TOKEN);
    return result;
  };
  const pushing =
    (workflow) =>
    (options = {}) => {
      const branch = repo.git('branch', '--show-current');
      repo.git('push', '-q', 'origin', branch);
      return run(options.workflow ?? workflow, branch, options);
    };
  const openPull = (base = 'main') => state().pulls.find((pull) => pull.state === 'open' && pull.base.ref === base);
  return {
    repo,
    remote,
    state,
    run,
    openPull,
    push: pushing(ON_PUSH),
    press: pushing(ON_BUTTON),
    merge(how, base = 'main', options = {}) {
      mergePull(remote.root, openPull(base).number, how);
      repo.sh('git switch -q "$1"; git pull -q --ff-only origin "$1"', base);
      return run(ON_PUSH, base, options);
    },
    tags: () => remote.git('tag').split('\n'),
    published: () => state().releases.map((each) => each.tag_name),
  };
}

/** A repository with one fix since its release 1.0.0. */
function withFix(repo) {
  const site = onGitHub(repo);
  site.repo.commit('fix: stop the drift', { 'sonar/a': '' });
  return site;
}

test('the sample has at most 30 lines, and no shell', () => {
  expect(ON_PUSH.split('\n').length).toBeLessThanOrEqual(30);
  expect(ON_PUSH).not.toContain('run:');
});

test("the manual's lines for the stand-in make a release", SLOW, () => {
  const cwd = `${folderWith()}/work`;
  const repo = repository(PACKAGES);
  repo.commit('fix: stop the drift', { 'sonar/a': '' });
  repo.git('clone', '-q', '.', cwd);
  const output = must('bash', ['-ec', blocksIn('docs/action.md', 'sh')[0]], { cwd, env: { REP132: ROOT } });
  expect(output).toMatch(/Release 1.0.1, marked as the latest[^]*stop the drift/);
});

describe('through a pull request', () => {
  test('takes over the open pull request of a workflow that drafted with `command`', SLOW, async () => {
    const { repo, push, state } = withFix();
    await push();
    repo.sh(`git fetch -q; git switch -q --detach origin/${HEAD}
      GIT_COMMITTER_NAME='github-actions[bot]' git commit -q --amend --no-edit
      git push -qf origin HEAD:${HEAD}; git switch -q main`);
    repo.commit('feat: read ranges', { 'lidar/a': '' });
    await push();
    expect(state().pulls).toMatchObject([{ title: '1.1.0' }]);
  });

  test.for(['merge', 'squash', 'rebase'])('releases two branches by a %s', SLOW, async (how) => {
    const { repo, remote, state, push, merge, openPull, tags } = withFix();
    await push();
    expect(openPull()).toMatchObject({ title: '1.0.1', body: expect.stringContaining('stop the drift') });
    repo.commit('feat: read `$(ranges)`', { 'lidar/a': '' });
    expect((await push()).outputs).toEqual({ released: 'false' });
    repo.git('switch', '-qc', 'jazzy', '1.0.0');
    repo.commit('feat: count echoes', { 'sonar/b': '' });
    await push();
    expect(state().pulls).toMatchObject([
      { title: '1.1.0', body: expect.stringContaining('`$(ranges)`') },
      { title: '1.0.1', base: { ref: 'jazzy' } },
    ]);

    const { outputs, log } = await merge(how);
    expect(outputs).toEqual({ version: '1.1.0', tag: '1.1.0', released: 'true' });
    expect(log + (await merge(how, 'jazzy')).log).not.toContain('::warning');
    repo.git('switch', '-q', 'main');
    repo.commit('feat!: drop the old topic', { 'sonar/c': '' });
    expect((await push()).outputs).toEqual({ released: 'false' });
    await merge(how);

    expect(state().releases).toMatchObject([
      { tag_name: '1.1.0', make_latest: 'true', body: expect.stringMatching(/ranges[^]*drift/) },
      { tag_name: '1.0.1', make_latest: 'false', body: expect.not.stringContaining('ranges') },
      { tag_name: '2.0.0', make_latest: 'true', body: expect.not.stringContaining('drift') },
    ]);
    expect(tags()).toEqual(['1.0.0', '1.0.1', '1.1.0', '2.0.0']);
    for (const tag of tags()) expect(remote.git('show', `${tag}:lidar/package.xml`)).toContain(`<version>${tag}<`);
    expect(state().pulls.map((pull) => pull.state)).toEqual(['closed', 'closed', 'closed']);
  });

  test('the first run publishes nothing for an old tag, also if a bot made it', async () => {
    const repo = repository(PACKAGES, '');
    repo.sh("GIT_COMMITTER_NAME='github-actions[bot]' git tag -m 1.0.0 1.0.0");
    const { push, published, openPull } = withFix(repo);
    await push();
    expect([published(), openPull().title]).toEqual([[], '1.0.1']);
  });

  test('the first run does not tag an old version that never got a tag', async () => {
    const { push, tags, published } = withFix(repository(PACKAGES, ''));
    await push();
    expect([tags(), published()]).toEqual([[''], []]);
  });

  test('an old tag is not published when its section is written afterwards', async () => {
    const { repo, push, published } = onGitHub(repository(packageFiles('sonar', { sections: [] })));
    repo.commit('Add the changelog', packageFiles('sonar'));
    await push();
    expect(published()).toEqual([]);
  });

  test('an old tag is not published when a later release is reverted', SLOW, async () => {
    const repo = repository(PACKAGES);
    repo.commit('fix: stop the drift', { 'sonar/a': '' });
    expect(repo.run('release --generate --no-tag -y').status).toBe(0);
    const { push, published } = onGitHub(repo);
    repo.git('revert', '--no-edit', 'HEAD');
    await push();
    expect(published()).toEqual([]);
  });

  test('a new branch gets no tag of its own for the release that it starts from', SLOW, async () => {
    const config = '{"release": {"tag": "{version}-{branch}", "message": "chore: {version}", "signoff": true}}';
    const site = withFix(repository({ ...PACKAGES, '.rep132.json': config }, '1.0.0-main'));
    await site.push();
    expect(site.remote.git('log', '-1', '--format=%B', HEAD)).toMatch(/^chore: 1.0.1\s+Signed-off-by: rep132 Action/);
    await site.merge('squash');
    site.repo.git('switch', '-qc', 'jazzy');
    await site.push();
    expect([site.tags(), site.published()]).toEqual([['1.0.0-main', '1.0.1-main'], ['1.0.1-main']]);
  });

  test('tags a release that was drafted by hand', SLOW, async () => {
    const { repo, push, published } = withFix();
    expect(repo.run('release --generate --no-tag -y').status).toBe(0);
    await push();
    expect(published()).toEqual(['1.0.1']);
  });

  test('stops if another branch has taken the tag of the merged release', SLOW, async () => {
    const { repo, push, merge, published } = withFix();
    await push();
    repo.git('switch', '-qc', 'jazzy', '1.0.0');
    repo.commit('fix: count echoes', { 'sonar/b': '' });
    await push();
    await merge('merge', 'jazzy');
    await merge('merge', 'main', { status: 1 });
    expect(published()).toEqual(['1.0.1']);
  });

  test('closes the pull request when its only change is reverted', SLOW, async () => {
    const { repo, push, state } = withFix();
    await push();
    repo.git('revert', '--no-edit', 'HEAD');
    await push();
    expect(state().pulls).toMatchObject([{ state: 'closed', merged_at: null }]);
  });

  const review = (repo, how) =>
    repo.sh(`git fetch -q; git switch -q --detach origin/${HEAD}; sed -i s/drift/skid/ sonar/CHANGELOG.rst
      git commit -qa ${how}; git push -qf origin HEAD:${HEAD}; git switch -q main`);

  test.each(['-m Reword', '--amend --no-edit'])('keeps the words of a review that commits with %s', async (how) => {
    const { repo, remote, push } = withFix();
    await push();
    review(repo, how);
    repo.commit('fix: come in between', { 'lidar/b': '' });
    expect((await push()).log).toContain('is not drafted again');
    expect(remote.git('show', `${HEAD}:sonar/CHANGELOG.rst`)).toContain('skid');
  });

  test('keeps a review that is pushed during the run', async () => {
    const { repo, remote, push } = withFix();
    await push();
    let isReviewed = false;
    const intercept = () => void (isReviewed ||= review(repo, '-m Reword') === '');
    expect((await push({ intercept, status: 2 })).log).toContain('their commit was kept');
    expect(remote.git('show', `${HEAD}:sonar/CHANGELOG.rst`)).toContain('skid');
  });

  test('finds its pull request among more than a page of others, and leaves that of a fork alone', SLOW, async () => {
    const { repo, remote, push, state } = withFix();
    await push();
    changeState(remote.root, ({ pulls }) => {
      const add = (head) => pulls.push({ ...pulls[0], number: pulls.length + 1, head: { ...pulls[0].head, ...head } });
      for (let at = 0; at < 120; at++) add({ label: `team:topic${at}`, ref: `topic${at}` });
      add({ repo: { id: 2 } });
    });
    repo.commit('feat: read ranges', { 'lidar/a': '' });
    await push();
    expect(state().pulls.flatMap(({ number, title }) => (title === '1.1.0' ? number : []))).toEqual([1]);
  });

  test('cuts notes that are too long for GitHub', SLOW, async () => {
    const { repo, push, merge, state } = onGitHub();
    const lines = Array.from({ length: 700 }, (_, at) => `* Change ${at} of @param${' and more'.repeat(20)}`);
    const text = changelog('sonar', section('Forthcoming', ...lines), release('* First release'));
    repo.commit('fix: change much', { 'sonar/CHANGELOG.rst': text });
    await push();
    await merge('merge');
    for (const { body } of [state().pulls[0], state().releases[0]])
      expect(body).toMatch(/Change 0 of `@param`[^]*more\n\nThe changelogs have the rest.\n$/);
    expect(state().releases[0].body.length).toBeGreaterThan(120_000);
  });

  test(
    "a late run in another user's checkout drafts from the newest commit, and leaves that checked out",
    SLOW,
    async () => {
      const { repo, push, openPull } = withFix();
      const commit = repo.git('rev-parse', 'HEAD');
      const tip = repo.commit('feat: read ranges', { 'lidar/a': '' });
      const afterStep = (folder) => expect(read(folder, '.git/refs/heads/main').trim()).toBe(tip);
      await push({ commit, beforeStep: giveAway, afterStep });
      expect(openPull().title).toBe('1.1.0');
    },
  );

  testWith('ssh-keygen')('tags without a key after a signed tag, and signs if the job has a key', SLOW, async () => {
    const repo = repository(PACKAGES, '');
    const key = makeSigningKey();
    repo.git('-c', 'gpg.format=ssh', '-c', `user.signingkey=${key}`, 'tag', '-sm', 'Signed', '1.0.0');
    const { push, merge, remote } = withFix(repo);
    await push();
    await merge('squash');
    expect(remote.git('cat-file', 'tag', '1.0.1')).not.toContain('SIGNATURE');
    repo.commit('fix: count echoes', { 'sonar/b': '' });
    await push();
    const settings = 'git config gpg.format ssh; git config user.signingkey "$1"; git config tag.gpgSign true';
    const beforeStep = (folder) => openRepository(folder).sh(settings, key);
    await merge('squash', 'main', { beforeStep, env: { PATH: process.env.PATH } });
    expect(remote.git('cat-file', 'tag', '1.0.2')).toContain('SIGNATURE');
  });
});

describe('the next run completes one that', () => {
  test('was not allowed to open the pull request', SLOW, async () => {
    const { push, openPull } = withFix();
    const message = 'GitHub Actions is not permitted to create or approve pull requests.';
    expect((await push({ ...failing('POST pulls', 403, { message }), status: 2 })).log).toContain('Settings > Actions');
    const workflow = ON_PUSH.replace('pull-requests: write', '');
    expect((await push({ workflow, status: 2 })).log).toContain('Put "pull-requests: write"');
    await push();
    expect(openPull().title).toBe('1.0.1');
  });

  test('met the rate limit before it could tag', SLOW, async () => {
    const { repo, push, merge, published, remote, openPull } = withFix();
    await push();
    const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1800000000' };
    const limited = failing('GET pulls', 403, { message: 'API rate limit exceeded' }, headers);
    expect((await merge('squash', 'main', { ...limited, status: 2 })).log).toContain('Wait until 08:00:00 UTC');
    const merged = repo.git('rev-parse', 'HEAD');
    repo.commit('fix: come later', { 'lidar/b': '' });
    await push();
    expect([published(), remote.git('rev-parse', '1.0.1^{}'), openPull().title]).toEqual([['1.0.1'], merged, '1.0.2']);
  });

  test('pushed the tag, and could not make the GitHub release', SLOW, async () => {
    const { push, merge, published } = withFix();
    await push();
    await merge('rebase', 'main', { ...RELEASE_FAILS, status: 2 });
    expect((await push()).outputs).toEqual({ version: '1.0.1', tag: '1.0.1', released: 'true' });
    expect((await push()).outputs).toEqual({ released: 'false' });
    expect(published()).toEqual(['1.0.1']);
  });

  test('was refused its tag, once a maintainer has pushed that', SLOW, async () => {
    const { repo, remote, push, merge, published } = withFix();
    await push();
    const refusal = 'refusing to allow a GitHub App to create or update workflow ci.yml without workflows permission';
    remote.hook('update', `case $1 in refs/tags/*) echo ${refusal}; exit 1;; esac`);
    expect((await merge('merge', 'main', { status: 2 })).log).toContain('own clone is "rep132 release --finish"');
    remote.hook('update', '');
    expect(repo.run('release --finish -y').status).toBe(0);
    await push();
    expect(published()).toEqual(['1.0.1']);
  });
});

describe('directly', () => {
  test('releases what the button chooses, on any release branch, and nothing if nothing is new', SLOW, async () => {
    const { repo, remote, press, state } = withFix();
    const { outputs } = await press({ choices: { bump: 'minor' } });
    expect(outputs).toEqual({ version: '1.1.0', tag: '1.1.0', released: 'true' });
    expect(remote.git('rev-parse', '1.1.0^{}')).toBe(remote.git('rev-parse', 'main'));
    repo.git('pull', '-q');
    expect((await press({ choices: { bump: 'major' } })).outputs).toEqual({ released: 'false' });
    repo.git('switch', '-qc', 'jazzy', '1.0.0');
    repo.commit('feat: count echoes', { 'sonar/b': '' });
    await press();
    expect(state()).toMatchObject({
      pulls: [],
      releases: [
        { tag_name: '1.1.0', make_latest: 'true', body: expect.stringContaining('stop the drift') },
        { tag_name: '1.0.1', make_latest: 'false' },
      ],
    });
  });

  test('a job that is run again completes its release, and starts no other', async () => {
    const { repo, press, tags, published } = withFix();
    const commit = repo.git('rev-parse', 'HEAD');
    await press({ ...RELEASE_FAILS, status: 2 });
    repo.git('pull', '-q');
    repo.commit('fix: come later', { 'lidar/b': '' });
    expect((await press({ commit })).outputs).toMatchObject({ tag: '1.0.1', released: 'true' });
    expect((await press({ commit, status: 2 })).log).toContain('start a new run');
    expect([tags(), published()]).toEqual([['1.0.0', '1.0.1'], ['1.0.1']]);
  });

  test('says where an option can be given, if its advice has one', async () => {
    const { remote, press } = withFix();
    remote.sh(
      'git tag 1.0.1 $(git -c user.name=A -c user.email=a@example.org commit-tree -m Other -p main main^{tree})',
    );
    expect((await press({ status: 1 })).log).toMatch(/--version 1\.1\.0.*in your own clone/);
  });

  test('refuses the branch of a feature', async () => {
    const { repo, press, tags } = withFix();
    repo.git('switch', '-qc', 'topic');
    expect((await press({ status: 1 })).log).toContain('not-release-branch');
    expect(tags()).toEqual(['1.0.0']);
  });

  test('leaves no tag if the branch is protected', SLOW, async () => {
    const { repo, remote, press, tags } = withFix();
    repo.git('push', '-q');
    remote.hook('update', '[ "$1" != refs/heads/main ]');
    expect((await press({ status: 2 })).log).toContain('use "release: pull-request"');
    expect(tags()).toEqual(['1.0.0']);
  });

  test('finds a checkout in a folder', SLOW, async () => {
    const { press, published } = withFix();
    const beforeStep = (folder) =>
      must('sh', ['-c', 'mv work rover; mkdir -p work/src; mv rover work/src'], { cwd: `${folder}/..` });
    await press({ beforeStep });
    expect(published()).toEqual(['1.0.1']);
  });

  test('never lets GitHub make a missing tag', async () => {
    const { press, published } = withFix();
    const { log } = await press({ ...failing('GET git/ref/tags/1.0.1', 404, {}), status: 2 });
    expect([log.includes('has no tag 1.0.1'), published()]).toEqual([true, []]);
  });

  test('the token reaches no file, and not git', async () => {
    const { press } = withFix();
    const beforeStep = (folder) => openRepository(folder).hook('pre-push', 'export -p >.git/seen');
    const afterStep = (folder) => {
      expect(read(folder, '.git/seen')).toContain('INPUT_RELEASE');
      expect(Object.values(filesIn(`${folder}/..`)).filter((bytes) => bytes.includes(TOKEN))).toEqual([]);
    };
    await press({ beforeStep, afterStep });
  });
});

test.each([
  ['no branch is checked out', { beforeStep: (folder) => openRepository(folder).git('switch', '-q', '--detach') }],
  ['Push it before this step', { beforeStep: (folder) => openRepository(folder).commit('Unpushed') }],
  ['needs GITHUB_API_URL', { env: { GITHUB_API_URL: '' } }],
  ['a character that no token has', { env: { INPUT_TOKEN: `${TOKEN}\nmore` } }],
  ['is wrong, or has expired', { env: { INPUT_TOKEN: 'expired' } }],
  ["did not answer as GitHub's API does", failing('GET pulls', 200, 'Please log in')],
])('stops before it changes anything: %s', async (words, options) => {
  const { remote, run } = onGitHub();
  const refs = remote.refs();
  expect((await run(ON_PUSH, 'main', { ...options, status: 2 })).log).toContain(words);
  expect(remote.refs()).toBe(refs);
});

test.each([
  ['pull-request', 'auto', 'main', true, 'auto'],
  ['pull-request', 'auto', 'ros2', true, 'auto'],
  ['pull-request', 'auto', 'rolling', false, 'auto'],
  ['pull-request', 'auto', 'jazzy', true, undefined],
  ['pull-request', 'auto', '1.x', false, undefined],
  ['pull-request', 'minor', 'jazzy', true, 'minor'],
  ['pull-request', 'minor', 'noetic-devel', false, undefined],
  ['direct', 'minor', 'jazzy', false, 'minor'],
  ['direct', 'auto', 'jazzy', false, undefined],
])('%s with the bump %s on %s (default branch: %s) gets %s', (mode, bump, branch, isDefault, expected) => {
  expect(chooseBump({ mode, bump }, branch, isDefault)).toBe(expected);
});

test.each([
  [{ INPUT_RELEASE: 'true' }, 'Use pull-request, direct'],
  [{ INPUT_RELEASE: 'direct', INPUT_BUMP: 'big' }, 'Use auto, patch, minor, major'],
  [{ INPUT_BUMP: 'minor' }, 'no effect without "release"'],
  [{ INPUT_RELEASE: 'direct', INPUT_COMMAND: 'status' }, 'exclude each other'],
  [{ INPUT_RELEASE: 'direct', INPUT_STRICT: 'true' }, '"strict" has no effect beside "release"'],
])('refuses the inputs %j', (env, words) => {
  expect(() => readInputs(env)).toThrow(words);
});

test.each([
  [{ status: 429, headers: { 'retry-after': '30' } }, 'Wait 30 seconds'],
  [{ status: 403, message: 'You have exceeded a secondary rate limit.' }, 'Wait a minute'],
  [{ status: 403, headers: { 'x-ratelimit-remaining': '990' } }, 'Put "contents: write"'],
  [{ status: 404 }, 'Put "contents: write"'],
  [{ status: 503 }, 'Wait until GitHub works'],
  [{ message: 'connect ECONNREFUSED' }, 'can reach GITHUB_API_URL'],
])('the failed request %j has a cure', (failure, words) => {
  expect(adviseOnRequest({ message: '', ...failure }, 'contents')).toContain(words);
});

test.each([
  ['remote: Permission to team/rover.git denied to github-actions[bot].', 'Put "contents: write"'],
  ['remote: Write access to repository not granted.', 'Put "contents: write"'],
  ["fatal: could not read Username for 'https://github.example'", 'persist-credentials'],
  [' ! [remote rejected] 1.0.1 -> 1.0.1 (push declined due to repository rule violations)', 'Settings > Rules'],
])('the refusal "%s" has a cure', (output, words) => {
  expect(adviseOnGit(output, 'pull-request')).toContain(words);
});

test("only the Action's bundle has the GitHub client", () => {
  const bundles = Object.entries(filesIn(`${ROOT}/dist`)).filter(([name]) => name.endsWith('.js'));
  expect(bundles.filter(([, bytes]) => bytes.includes('octokit-request.js')).map(([name]) => name)).toEqual([
    'action.js',
  ]);
});
