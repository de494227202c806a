/** A release never publishes again what a force push has removed. */
import { expect, test } from 'vitest';
import { expectRefused, followGitAdvice, merge, prepared, ready, run } from '../support/releasing';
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
      // The settings change only where the branch is read from, so one rewrite is enough for them.
      if (setting !== 'one URL' && !name.startsWith('replaced, a pull between')) continue;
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

test('a published release among the commits is named, and after dropping it nobody is told to pull', SLOW, async () => {
  const both = ready();
  await run(both.repo);
  both.remote.git('update-ref', 'refs/heads/main', 'main^');
  both.repo.sh(`${commitTo('ours')}; git commit -q --amend -m Ours`);
  const said = await expectRefused(both, { nonInteractive: true }, /removed what was released as 1\.0\.1\./);
  followGitAdvice(both.repo, adviceToDrop(said));
  await expectRefused(both, {}, /1\.0\.1 exists already on "origin"\. It is not on this branch\. .* --version 1\.1\.0/);
  expect(await run(both.repo, { bump: 'minor' })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

test('--finish needs no older history than the last correction of the entries', SLOW, async () => {
  const both = await prepared();
  merge(both, '--squash');
  both.repo.commit('Reword', { 'CHANGELOG.rst': both.repo.read().replace('* New', '* Reworded') });
  both.repo.git('push', '-q');
  expect(await run(both.remote.clone('--depth=2'), { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});
