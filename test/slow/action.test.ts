import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { check } from '../../src/commands/check';
import { checkForHook } from '../../src/commands/check-change';
import { runWithoutPrompts, withDefaultIdentity, withSafeDirectory } from '../../src/git/ci-environment';
import { findMergeBase } from '../../src/git/commits';
import { fetchCommit, fetchMergeBase } from '../../src/git/fetch';
import { basesOf, giveAway, proposing, pullRequest, runAction, withOldFault as start } from '../support/action';
import { folderWith, read, release, ROOT, section } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { BIN, ENV, must, run } from '../support/programs';
import { openRepository, packageFiles, repository, withRemote } from '../support/repository';

const NONE = '0'.repeat(40);
const FAULTY_LIDAR = packageFiles('lidar', { sections: [release('* First release', '', ':a: b')] });
const pushTo = (branch, fields) => ({ ref: `refs/heads/${branch}`, repository: { default_branch: 'main' }, ...fields });

test('takes its inputs', () => {
  const request = pullRequest(start(), proposing('* gain_'));
  const statusWith = (inputs) => runAction(request, inputs).status;
  expect(
    [{}, { strict: 'true' }, { since: 'none' }, { since: 'none', path: 'lidar' }, { strict: 'maybe' }].map(statusWith),
  ).toEqual([0, 1, 1, 0, 2]);
  expect(
    runAction(pullRequest(start(), { 'sonar/a.py': '' }), { 'require-entry': 'true' }).stdout.match(
      /file=\w+|entry-required/g,
    ),
  ).toEqual(['file=sonar', 'entry-required', 'entry-required']);
});

test('stays within the limit on annotations, and lists all in the summary', () => {
  const { stdout, summary } = runAction(pullRequest(start(), proposing(...Array(25).fill('* gain_'))));
  expect([stdout.match(/^::warning/gm).length, summary.match(/rst-unknown-target/g).length]).toEqual([10, 25]);
});

test.each([(secret) => secret, () => '../.git/config'])('does not quote what a link leads to, case %#', (target) => {
  const request = pullRequest(start(), { 'sonar/a.py': '' });
  const path = join(request.clone.root, 'sonar/CHANGELOG.rst');
  rmSync(path);
  symlinkSync(target(join(folderWith({ secret: release('* swordfish_') }), 'secret')), path);
  const { status, stdout, summary } = runAction(request);
  expect([status, stdout]).toEqual([1, expect.stringContaining('link out of the repository')]);
  expect(stdout + summary).not.toContain('swordfish');
});

test('says what to do when the base cannot be fetched', () => {
  const request = pullRequest(start(), proposing('* One'));
  request.clone.git('remote', 'remove', 'origin');
  expect(runAction(request)).toMatchObject({ status: 2, stdout: expect.stringContaining('fetch-depth: 2') });
});

test('on a push, compares with the commit before it', () => {
  const repo = start();
  const before = repo.git('rev-parse', 'HEAD');
  repo.commit('Push', proposing('* One'));
  expect(runAction({ clone: repo.clone('--depth=1'), name: 'push', event: { before } })).toMatchObject({
    status: 0,
    outputs: { base: before },
  });
});

test('the released way to start it still works', () => {
  const { clone } = pullRequest(start(), { 'sonar/a.py': '' }, 2);
  clone.git('remote', 'remove', 'origin');
  const env = { GITHUB_EVENT_NAME: 'pull_request', INPUT_REQUIRE_ENTRY: 'true' };
  expect(run(process.execPath, [join(ROOT, 'bin/launch.js'), '--action'], { cwd: clone.root, env })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('entry-required'),
  });
});

test('with no repository, it names `path`, and checks everything if asked to', () => {
  const job = { clone: { root: folderWith(FAULTY_LIDAR) }, name: 'push', event: {} };
  expect(runAction(job)).toMatchObject({ status: 2, stdout: expect.stringContaining('the input "path"') });
  expect(runAction(job, { since: 'none' })).toMatchObject({ status: 1, outputs: { errors: '1' } });
});

describe('a pull request', () => {
  test('is not taken for seen when the tip of the base is the merge of another', () => {
    const repo = start();
    const { base, event } = pullRequest(repo, proposing('* One'));
    const other = repo.git('commit-tree', '-m', 'Other', '-p', base, 'HEAD^{tree}');
    const [clone, tip] = [repo.clone('--depth=1'), repo.git('rev-parse', 'HEAD')];
    const request = { ...event.pull_request, head: { sha: other } };
    const job = { clone, name: 'pull_request_target', event: { pull_request: request } };
    for (const inputs of [{}, { command: 'check' }]) {
      expect(runAction(job, inputs, ROOT, { GITHUB_SHA: tip })).toMatchObject({
        status: 2,
        stdout: expect.stringContaining('::error::rep132: error: on pull_request_target'),
      });
    }
  });

  test('is checked on pull_request_target if its merge is checked out', () => {
    const request = pullRequest(start(), proposing(' * One'));
    expect(runAction({ ...request, name: 'pull_request_target' })).toMatchObject({ outputs: { errors: '1' } });
  });

  test("is not blamed for what it merged from a base that is newer than the event's", () => {
    const repo = start();
    const stale = repo.git('rev-parse', 'HEAD');
    const base = repo.commit('Fault on main', FAULTY_LIDAR);
    repo.git('switch', '-qc', 'topic', stale);
    repo.commit('Propose', proposing('* One'));
    repo.git('merge', '-q', '-m', 'Update', 'main');
    const head = repo.git('rev-parse', 'HEAD');
    const event = { name: 'pull_request', pull_request: { base: { sha: stale, ref: 'main' }, head: { sha: head } } };
    expect(basesOf(repo.clone('--depth=1'), event)).toEqual([base]);

    // Run again after it was merged, it is still not compared with itself.
    repo.git('branch', '-f', 'main', head);
    expect(basesOf(repo.clone('--depth=1'), event)).toEqual([stale]);
  });
});

describe('a push', () => {
  test('that merges the default branch is blamed only for its own faults', () => {
    const repo = start();
    repo.git('branch', 'topic');
    repo.commit('Fault on main', FAULTY_LIDAR);
    repo.git('switch', '-q', 'topic');
    const before = repo.commit('Earlier', proposing('* gain_'));
    repo.git('merge', '-q', '-m', 'Update', 'main');
    const job = () => ({ clone: repo.clone('--depth=1'), name: 'push', event: pushTo('topic', { before }) });
    expect(runAction(job())).toMatchObject({ status: 0, outputs: { findings: '0' } });
    repo.commit('Own fault', proposing('* gain_', '', ':a: b'));
    expect(runAction(job())).toMatchObject({ status: 1, outputs: { findings: '1' } });
  });

  test('to the default branch is never compared with itself', () => {
    const repo = start();
    const shared = repo.git('rev-parse', 'HEAD');
    const before = repo.commit('Replaced');
    repo.commit('Amended', proposing(' * One'), '--amend');
    const bases = (fields) => basesOf(repo.clone('--depth=1'), { name: 'push', ...pushTo('main', fields) });
    expect(bases({ before, forced: true })).toEqual([shared]);
    expect(bases({ before: NONE })).toEqual([]);
    expect(() => bases({ before: '1'.repeat(40), forced: true })).toThrow('the commit before this push');
    expect(() => bases({ before: shared, after: before })).toThrow('lacks the commit that was pushed');
  });

  test('finds the default branch if the event names none, and stops if it shares no commit', () => {
    const repo = start();
    const fork = repo.git('rev-parse', 'HEAD');
    repo.git('branch', 'topic', repo.git('commit-tree', '-m', 'Next', '-p', fork, 'HEAD^{tree}'));
    repo.git('branch', 'orphan', repo.git('commit-tree', '-m', 'Alone', 'HEAD^{tree}'));
    const bases = (branch) => basesOf(repo.clone('--depth=1', '-b', branch), { name: 'push', before: NONE });
    expect(bases('topic')).toEqual([fork]);
    expect(() => bases('orphan')).toThrow('shares with the default branch');
  });
});

test('a full clone stays full when the base is fetched', () => {
  const repo = start();
  const clone = repo.clone();
  const base = repo.commit('Later');
  expect(runWithoutPrompts(ENV, () => fetchCommit(clone.root, base))).toBe(base);
  expect(clone.git('rev-parse', '--is-shallow-repository')).toBe('false');
});

test('a merge queue is compared with the base of its group, and the deletion of a branch with HEAD', () => {
  const repo = start();
  const base = repo.git('rev-parse', 'HEAD');
  repo.commit('First in the queue');
  const head = repo.commit('Second in the queue');
  expect(basesOf(repo.clone('--depth=1'), { name: 'merge_group', merge_group: { base_sha: base } })).toEqual([base]);
  const deletion = { name: 'push', ...pushTo('topic', { before: base, after: NONE, deleted: true }) };
  expect(basesOf(repo.clone('--depth=1'), deletion)).toEqual([head]);
});

test('fetches the revision that `since` names', () => {
  const repo = start();
  const first = repo.git('rev-parse', 'HEAD');
  repo.git('tag', '-am', 'One', '1.0.0');
  repo.git('switch', '-qc', 'topic');
  repo.commit('Work');
  for (const since of ['origin/main', 'main', '1.0.0', first, 'HEAD~1']) {
    const clone = repo.clone('--depth=1', '--no-tags');
    expect(clone.git('rev-parse', ...basesOf(clone, { name: 'schedule' }, since)), since).toBe(first);
  }
  expect(() => basesOf(repo.clone('--depth=1'), { name: 'schedule' }, '--all')).toThrow('Check the input "since"');
});

/** Makes a history on main and topic from steps of [branch, the number of a commit to merge], and clones it. */
function expectMergeBase(steps, depth) {
  const repo = openRepository(folderWith());
  repo.git('init', '-q', '-b', 'topic');
  const text = (branch, n) =>
    `commit refs/heads/${branch}\nmark :${n}\ncommitter A <a@example.org> ${n}000 +0000\ndata 0\n`;
  const later = steps.map(([branch, merged], at) => text(branch, at + 2) + (merged ? `merge :${merged}\n` : ''));
  const input = [text('main', 1), 'reset refs/heads/topic\nfrom :1\n', ...later].join('\n');
  must('git', ['fast-import', '--quiet'], { cwd: repo.root, input });
  const [main, right] = [repo.git('rev-parse', 'main'), repo.git('merge-base', 'main', 'topic')];
  const { root } = repo.clone(`--depth=${depth}`, '--no-single-branch');
  expect([right, undefined]).toContain(runWithoutPrompts(ENV, () => findMergeBase(root, main)));
  expect(runWithoutPrompts(ENV, () => fetchMergeBase(root, main))).toBe(right);
}

test('a shallow clone that shows only an older merge base is not believed', () => {
  // topic merged commit 2 of main. main's way to that is cut off, while its last merge leads straight to commit 1.
  expectMergeBase([['main'], ['topic', 2], ['main'], ['main'], ['main'], ['main', 1]], 3);
});

test('in any shallow clone, the merge base is right or unknown, and deepening finds it', () => {
  const step = fc.tuple(fc.constantFrom('main', 'topic'), fc.option(fc.nat(), { freq: 2 }));
  const histories = fc
    .array(step, { minLength: 6, maxLength: 16, size: 'max' })
    .map((steps) => steps.map(([branch, pick], at) => [branch, pick === null ? 0 : (pick % (at + 1)) + 1]));
  const property = fc.property(histories, fc.integer({ min: 1, max: 4 }), expectMergeBase);
  fc.assert(property, { seed: Number(process.env.SEED ?? 132), numRuns: Number(process.env.RUNS ?? 30) });
});

test('during a merge, the faults of either side are old', async () => {
  const repo = start();
  repo.git('branch', 'topic');
  repo.commit('Fault on main', FAULTY_LIDAR);
  repo.git('switch', '-q', 'topic');
  repo.commit('Own fault', proposing(' * One'));
  repo.git('merge', '-q', '--no-commit', 'main');
  const filesIn = ({ findings }) => findings.map(({ file }) => file);
  expect(filesIn(await check(repo.root, { since: 'main', env: ENV }))).toEqual(['sonar/CHANGELOG.rst']);
  const env = { ...ENV, GIT_INDEX_FILE: '.git/index' };
  const paths = ['lidar/CHANGELOG.rst', 'sonar/CHANGELOG.rst'];
  expect(await checkForHook(repo.root, { paths, env })).toMatchObject({ exitCode: 0, findings: [] });
});

test('a setting for git can hold quotes and spaces, and those that the job passes stay', () => {
  const env = withSafeDirectory(join(folderWith({ "it's a=b/file": '' }), "it's a=b"), {
    ...ENV,
    GIT_CONFIG_PARAMETERS: "'user.name=Job'",
  });
  expect(must('git', ['config', '--list'], { env })).toMatch(/^user.name=Job\nsafe.directory=.*\/it's a=b$/m);
});

test('the summary says nothing false if git cannot tell the next version, and the log says why', () => {
  const request = pullRequest(start(), proposing('* One'), 2);
  const { PATH } = withGitThatRuns(`case "$*" in *--absolute-git-dir*) echo 'bad disk' >&2; exit 128;; esac`);
  const { status, stdout, summary } = runAction(request, {}, ROOT, { PATH });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^::warning.*no preview.*bad disk/m)]);
  expect(summary).not.toContain('Debian entries');
});

test('warns if it has to do without a branch that it cannot fetch', () => {
  const repo = start();
  const before = repo.git('rev-parse', 'HEAD');
  repo.git('switch', '-qc', 'side');
  repo.commit('Side', FAULTY_LIDAR);
  repo.git('switch', '-qc', 'topic', before);
  repo.git('merge', '-q', '--no-ff', '-m', 'Update', 'side');
  const request = { base: { sha: before, ref: 'main' }, head: { sha: repo.git('rev-parse', 'HEAD') } };
  for (const [name, event] of [
    ['push', pushTo('topic', { before })],
    ['pull_request', { pull_request: request }],
  ]) {
    expect(runAction({ clone: repo, name, event })).toMatchObject({
      stdout: expect.stringMatching(/^::warning.*the branch main/m),
      outputs: { base: before },
    });
  }
});

test('git trusts the checkout by either of the two means alone, and keeps the settings of the job', ({ skip }) => {
  skip(process.geteuid() !== 0, 'only root can give a folder away');
  const { root } = start();
  giveAway(root);
  const job = { ...ENV, GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'user.name', GIT_CONFIG_VALUE_0: 'Job' };
  const env = withDefaultIdentity(root, withSafeDirectory(root, job));
  const statusWith = (own) => run('git', ['status'], { cwd: root, env: own }).status;
  expect([job, { ...env, SUDO_UID: undefined }, { ...env, GIT_CONFIG_PARAMETERS: undefined }].map(statusWith)).toEqual([
    128, 0, 0,
  ]);
  expect(must('git', ['config', 'user.name'], { cwd: root, env })).toBe('Job\n');
});

test('`released` is true only in the run that makes the tag', () => {
  const clone = repository();
  clone.commit('Add one', packageFiles('', { sections: [section('Forthcoming', '* Add one'), release('* First')] }));
  withRemote(clone);
  const commands = ['release --dry-run', 'release --no-tag -y', 'release --finish -y', 'release --finish -y'];
  const outputs = commands.map((command) => {
    clone.git('push', '-q');
    return runAction({ clone, name: 'push', event: {} }, { command }).outputs;
  });
  expect(outputs).toMatchObject(['false', 'false', 'true', 'false'].map((released) => ({ tag: '1.0.1', released })));
});

test("SARIF links each rule to the docs at the Action's ref, if the runner names that", () => {
  const job = { clone: start(), name: 'push', event: {} };
  const rulesWith = (env) => {
    runAction(job, { command: 'check --format sarif --output a.sarif' }, ROOT, env);
    return JSON.parse(job.clone.read('a.sarif')).runs[0].tool.driver.rules;
  };
  const env = { GITHUB_SERVER_URL: 'https://example.org', GITHUB_ACTION_REPOSITORY: 'a/b', GITHUB_ACTION_REF: 'v0' };
  for (const { id, helpUri } of rulesWith(env)) {
    expect(helpUri).toBe(`https://example.org/a/b/blob/v0/docs/rules.md#${id}`);
    expect(read(ROOT, 'docs/rules.md')).toContain(`\n## ${id}\n`);
  }
  expect(rulesWith({ ...env, GITHUB_ACTION_REPOSITORY: '' })[0]).not.toHaveProperty('helpUri');
});

test('the job for GitLab in the docs fails only for what a merge request adds', () => {
  const { script } = parse(/```yaml\n([^`]*)```/.exec(read(ROOT, 'docs/checking.md'))[1]).changelogs;
  const repo = start();
  const env = { CI_MERGE_REQUEST_DIFF_BASE_SHA: repo.git('rev-parse', 'HEAD') };
  const statusAfter = (line) => {
    repo.commit('Propose', proposing(line));
    const clone = repo.clone();
    clone.git('switch', '-q', '--detach');
    return run('bash', ['-ec', `rep132() { "$0" "$@"; }\n${script.join('\n')}`, BIN], { cwd: clone.root, env }).status;
  };
  expect(['* One', ' * One'].map(statusAfter)).toEqual([0, 1]);
});
