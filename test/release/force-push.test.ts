/** A release never publishes again what a force push has removed. */
import { describe, expect, test } from 'vitest';
import { expectRefused, followGitAdvice, merge, prepared, ready, rejected, run } from '../support/releasing';
import { SLOW } from '../support/slow';

const adviceToDrop = (said) => /^To drop them.*/m.exec(said)[0];

async function takenBackByForcePush() {
  const both = await prepared();
  merge(both, '--no-ff');
  both.remote.git('update-ref', 'refs/heads/main', 'main^');
  return both;
}

test('a release that a force push took back is not pushed again', async () =>
  expectRefused(
    await takenBackByForcePush(),
    {},
    /bring back 2 commits that main on "origin" has lost.*\n +\w+ Release/,
  ));

test('nor is it after a fetch, and the advice leads on', SLOW, async () => {
  const both = await takenBackByForcePush();
  both.repo.git('fetch', '-q');
  followGitAdvice(both.repo, adviceToDrop(await expectRefused(both, {}, /a force push/)));
  expect(await run(both.repo, { bump: 'minor' })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

const commitTo = (file) => `echo line >>${file}; git add ${file}; git commit -qm "Change ${file}"`;
const PULL = 'git pull -q --no-rebase --no-edit';

/** What a colleague does to the commit that added the file `secret`. */
const REWRITES = {
  dropped: 'git reset -q --hard HEAD^',
  amended: 'git mv secret theirs; git commit -q --amend --no-edit',
  replaced: `git reset -q --hard HEAD^; ${commitTo('theirs')}; ${commitTo('theirs')}`,
};

/** What happens in our clone between the force push and the release. */
const STEPS = {
  nothing: ':',
  'a fetch': 'git fetch -q',
  'a pull': PULL,
  'a pull between two commits': `${commitTo('ours')}; ${PULL}; ${commitTo('ours')}`,
};

const SETTINGS = {
  'one URL': ':',
  'a push URL': 'git config remote.origin.pushurl "$1"',
  pushInsteadOf: 'git config "url.$1.pushInsteadOf" "file://$1"',
};

const QUICK_CASES = ['amended, nothing, one URL', 'replaced, a pull between two commits, a push URL'];

for (const [rewrite, rewriteScript] of Object.entries(REWRITES))
  for (const [step, stepScript] of Object.entries(STEPS))
    for (const [setting, settingScript] of Object.entries(SETTINGS)) {
      const name = `${rewrite}, ${step}, ${setting}`;
      test(`the advice drops only the removed commit: ${name}`, QUICK_CASES.includes(name) ? {} : SLOW, async () => {
        const { repo: colleague, remote } = ready();
        colleague.sh(`${commitTo('secret')}; git push -q`);
        const repo = remote.clone();
        colleague.sh(`${rewriteScript}; git push -qf`);
        repo.sh(`${settingScript}; ${stepScript}`, remote.root);
        const readOtherFiles = () => repo.sh('grep -s line ours theirs || :');
        const expected = [repo.sh('grep -Hs line ours || :'), colleague.sh('grep -Hs line theirs || :')];

        const head = repo.git('rev-parse', 'HEAD');
        followGitAdvice(repo, adviceToDrop(await expectRefused({ repo, remote }, {}, /bring back 1 commit that main/)));
        expect(repo.git('branch', '--points-at', head)).toMatch(/^backup-\w+$/);
        expect(await run(repo, { nonInteractive: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
        expect(remote.git('log', '--format=%s', '1.0.1', '--', 'secret')).toBe('');
        expect(readOtherFiles()).toBe(expected.filter(Boolean).join('\n'));
      });
    }

test('a commit that we pushed is known as removed, and the advice to keep it leads on', async () => {
  const both = ready();
  const colleague = both.remote.clone();
  both.repo.sh(`${commitTo('ours')}; git push -q`);
  colleague.sh(`${commitTo('theirs')}; git push -qf`);
  both.repo.git('fetch', '-q');
  const said = await expectRefused(both, {}, /force push:\n +\w+ Change ours \(by Dev One\)\n/);
  followGitAdvice(both.repo, /^If these commits belong.*/m.exec(said)[0]);
  expect(await run(both.repo, { dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});

test('a mirror that is behind is no force push', SLOW, async () => {
  const { repo, remote } = ready();
  const mirror = remote.clone('--bare');
  repo.sh(`${commitTo('ours')}; git push -q; git config remote.origin.pushurl "$1"`, mirror.root);
  expect(await run(repo, { dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});

test('a shallow clone that is behind is told to pull', SLOW, async () => {
  const { repo: colleague, remote } = ready();
  const repo = remote.clone('--depth=1');
  colleague.sh(`${commitTo('theirs')}; ${commitTo('theirs')}; git push -q`);
  repo.git('fetch', '-q', '--depth=1');
  await expectRefused({ repo, remote }, {}, /has commits that this one lacks/);
});

test('the advice makes no backup that exists already', async () => {
  const both = await takenBackByForcePush();
  both.repo.sh('git branch backup-$(git rev-parse --short=10 HEAD)');
  expect(adviceToDrop(await expectRefused(both, {}, /a force push/))).not.toContain('git branch');
});

test('a published release among the commits is named, and after dropping it nobody is told to pull', SLOW, async () => {
  const both = ready();
  await run(both.repo);
  both.remote.git('update-ref', 'refs/heads/main', 'main^');
  both.repo.sh(`${commitTo('ours')}; git commit -q --amend -m Ours`);
  const said = await expectRefused(both, { nonInteractive: true }, /removed what was released as 1\.0\.1\./);
  followGitAdvice(both.repo, adviceToDrop(said));
  await expectRefused(both, {}, /1\.0\.1 exists already on "origin"\. It belongs .* a force push .* --bump minor/);
  expect(await run(both.repo, { bump: 'minor' })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

/** We have pulled the commit that added the file `secret`, and are on the new branch `prepare`. */
function branchedOffSecret() {
  const { repo: colleague, remote } = ready();
  colleague.sh(`${commitTo('secret')}; git push -q`);
  const repo = remote.clone();
  repo.git('switch', '-qc', 'prepare');
  return { repo, remote, colleague, forcePush: (rewrite) => colleague.sh(`${REWRITES[rewrite]}; git push -qf`) };
}

describe('a release that pushes nothing', () => {
  test('--no-tag stops, and the advice also cleans the branch that we started from', async () => {
    const team = branchedOffSecret();
    team.forcePush('replaced');
    const said = await expectRefused(team, { tag: false }, /bring back 1 commit that main .*\n.* Change secret/);
    followGitAdvice(team.repo, adviceToDrop(said));
    expect(await run(team.repo, { tag: false })).toMatchObject({ exitCode: 0, version: '1.0.1' });
    expect(team.repo.git('log', '--format=%s', 'prepare', 'main', '--', 'secret')).toBe('');
  });

  test('the advice does not move a branch that has other work', async () => {
    const team = branchedOffSecret();
    team.repo.sh(`git switch -q main; ${commitTo('ours')}; git switch -q prepare`);
    team.forcePush('dropped');
    expect(await expectRefused(team, { tag: false }, /a force push/)).not.toContain('git branch -f');
  });

  test('-y keeps the commits, with a warning', SLOW, async () => {
    const team = branchedOffSecret();
    team.forcePush('dropped');
    const { exitCode, said } = await run(team.repo, { tag: false, nonInteractive: true });
    expect([exitCode, said]).toEqual([0, expect.stringContaining('warning: this release would bring back 1 commit')]);
  });

  test('--no-push stops for a force push that was fetched', async () => {
    const team = branchedOffSecret();
    team.forcePush('dropped');
    team.repo.sh('git switch -q main; git fetch -q');
    await expectRefused(team, { push: false }, /bring back 1 commit/);
  });

  test('--no-tag stops for a release whose push has failed', async () => {
    const both = ready();
    both.repo.sh(`${commitTo('secret')}; git push -q`);
    await rejected(both);
    both.remote.git('update-ref', 'refs/heads/main', 'main^');
    both.repo.git('switch', '-qc', 'prepare');
    await expectRefused(both, { tag: false }, /bring back 1 commit/);
  });

  test('only the release branch that we started from counts', async () => {
    const team = branchedOffSecret();
    team.colleague.sh(`git switch -qc jazzy; ${commitTo('old')}; git push -qu origin jazzy; git switch -q main`);
    team.repo.sh('git fetch -q; git reset -q --hard origin/jazzy');
    team.forcePush('dropped');
    expect(await run(team.repo, { tag: false, dryRun: true })).toMatchObject({ exitCode: 0 });
    team.remote.git('update-ref', 'refs/heads/jazzy', 'jazzy^');
    await expectRefused(team, { tag: false }, /1 commit that jazzy on "origin" has lost/);
  });

  test('--no-tag goes on without the remote, and says so', SLOW, async () => {
    const { repo } = branchedOffSecret();
    repo.git('remote', 'set-url', 'origin', 'missing');
    const { exitCode, said } = await run(repo, { tag: false });
    expect([exitCode, said]).toEqual([0, expect.stringContaining('a force push to main since your last fetch')]);
  });
});

/** How the pull request of the branch `prepare` is merged, in the colleague's clone. */
const MERGE_METHODS = {
  merge: 'git merge -q --no-ff origin/prepare -m "Merge pull request #3 from prepare"',
  squash: 'git merge -q --squash origin/prepare >/dev/null; git commit -qm "Release (#3)"',
  rebase: 'GIT_COMMITTER_NAME=Forge git cherry-pick ..origin/prepare >/dev/null',
};

async function withOpenPullRequest() {
  const team = branchedOffSecret();
  await run(team.repo, { tag: false });
  team.repo.git('push', '-qu', 'origin', 'prepare');
  const mergeAndPull = (script) => {
    team.colleague.sh(`git fetch -q; ${script}; git push -q`);
    team.repo.sh('git fetch -q; git switch -q -C main origin/main');
  };
  return { ...team, mergeAndPull };
}

describe('--finish after a force push while the pull request was open', () => {
  const quickCases = ['merge, dropped, nothing', 'squash, replaced, a fetch'];
  for (const [method, script] of Object.entries(MERGE_METHODS))
    for (const rewrite of Object.keys(REWRITES))
      for (const step of ['nothing', 'a fetch']) {
        const name = `${method}, ${rewrite}, ${step}`;
        test(`stops, and --commit goes on: ${name}`, quickCases.includes(name) ? {} : SLOW, async () => {
          const team = await withOpenPullRequest();
          team.forcePush(rewrite);
          team.repo.sh(STEPS[step]);
          team.mergeAndPull(script);
          const options = { finish: true, nonInteractive: true };
          const said = await expectRefused(team, options, /the changes of 1 commit that main .*\n.* Change secret/);
          const [, commit] = /"--commit (\w+)"/.exec(said);
          expect(await run(team.repo, { ...options, commit })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
        });
      }

  test('tags a pull request that reverts the commits', SLOW, async () => {
    const team = await withOpenPullRequest();
    team.forcePush('replaced');
    team.mergeAndPull(`${MERGE_METHODS.merge}; git revert --no-edit origin/prepare^ >/dev/null`);
    await expectRefused(team, { finish: true }, /add "--commit HEAD"/);
    await run(team.repo, { finish: true, commit: 'HEAD' });
    expect(team.remote.git('ls-tree', '--name-only', '1.0.1')).not.toContain('secret');
  });

  test('goes on if the force push kept the change, and we fetched that', SLOW, async () => {
    const team = await withOpenPullRequest();
    team.colleague.sh('git commit -q --amend -m Reworded; git push -qf');
    team.repo.git('fetch', '-q');
    team.mergeAndPull(MERGE_METHODS.squash);
    expect(await run(team.repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });

  test('goes on if the pull request lacks what was removed', SLOW, async () => {
    const team = await withOpenPullRequest();
    team.colleague.sh(`${commitTo('later')}; git push -q`);
    team.repo.git('fetch', '-q');
    team.forcePush('dropped');
    team.mergeAndPull(MERGE_METHODS.merge);
    expect(await run(team.repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });

  test('a pull into work of our own is no force push', SLOW, async () => {
    const team = await withOpenPullRequest();
    const pull = `git merge -q $merged -m "Merge branch 'main' of ../origin"`;
    team.mergeAndPull(
      `${MERGE_METHODS.merge}; merged=$(git rev-parse HEAD); git reset -q --hard HEAD~2; ${commitTo('theirs')}; ${pull}`,
    );
    expect(await run(team.repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });

  test('a merge into a branch that was only behind is no force push', SLOW, async () => {
    const team = await withOpenPullRequest();
    team.mergeAndPull('git reset -q --hard HEAD^; git merge -q --no-ff --no-edit origin/prepare -m Release');
    expect(await run(team.repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });
});

test('--finish needs no older history than the last correction of the entries', SLOW, async () => {
  const both = await prepared();
  merge(both, '--squash');
  both.repo.commit('Reword', { 'CHANGELOG.rst': both.repo.read().replace('* New', '* Reworded') });
  both.repo.git('push', '-q');
  expect(await run(both.remote.clone('--depth=2'), { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});
