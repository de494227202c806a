/** Makes each call of git in a command fail in turn. The command has to say so, or else give the same result. */
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, debian, generate, release, status, verify } from '../../src/commands';
import { folderWith, manifest, read } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { merge, prepared, ready, rejected } from '../support/releasing';
import { call } from '../support/repository';

function withHistory() {
  const both = ready();
  both.repo.commit('Reverted', { code: 'a\n' });
  both.repo.git('revert', '--no-edit', 'HEAD');
  both.repo.commit('feat: Add one\n\nCo-authored-by: Dev Two <two@example.org>');
  return both;
}

/** Only the remote shows that the last tag is annotated, and that another branch is in a higher series. */
function behindItsRemote() {
  const both = withHistory();
  const other = both.remote.clone();
  other.sh('git tag -f -m First 1.0.0; git push -qf origin 1.0.0; git switch -qc rolling');
  other.commit('Start 1.1', { 'package.xml': manifest({ name: 'sonar', version: '1.1.0' }) });
  other.git('push', '-q', 'origin', 'rolling');
  return both;
}

async function merged() {
  const both = await prepared();
  merge(both, '--no-ff');
  return both;
}

/** What the clone and the remote hold, without the ids of commits, since those depend on the clock. */
function describeState({ repo, remote }) {
  const refs = 'git for-each-ref --format="%(refname) %(objecttype) %(tree) %(*tree)" refs/heads refs/tags';
  return [repo.sh(`${refs}; git status --porcelain; git diff`), remote.sh(refs)];
}

/** Returns a function that puts the folders back as they are now. */
function saveFolders(folders) {
  const copies = folders.map(() => folderWith());
  folders.forEach((folder, index) => cpSync(folder, copies[index], { recursive: true }));
  return () =>
    folders.forEach((folder, index) => {
      rmSync(folder, { recursive: true });
      cpSync(copies[index], folder, { recursive: true });
    });
}

test.each([
  ['status', withHistory, status, {}],
  ['generate', withHistory, generate, {}],
  ['check --since', withHistory, check, { since: '1.0.0', requireEntry: true }],
  ['debian --snapshot', withHistory, debian, { snapshot: true }],
  ['release', behindItsRemote, release, { generate: true, bump: 'auto', date: '2024-02-01' }],
  ['release --finish', merged, release, { finish: true }],
  ['a release that is resumed', rejected, release, {}],
  ['verify', merged, verify, {}],
])('%s', async (_, setUp, command, options) => {
  const both = await setUp();
  const calls = join(folderWith(), 'calls');
  const env = withGitThatRuns(
    `echo "$*" >>${calls}; [ "$(wc -l <${calls})" = "$FAILING_CALL" ] && echo Broken >&2 && exit 128`,
  );
  const restore = saveFolders([both.repo.root, both.remote.root]);
  const runWithFailure = async (number) => {
    restore();
    writeFileSync(calls, '');
    const result = await call(both.repo, command, { ...options, env: { ...env, FAILING_CALL: String(number) } });
    return { result, state: describeState(both) };
  };

  const before = describeState(both);
  // Only the first run asks git for its version.
  await runWithFailure(0);
  const normal = await runWithFailure(0);
  const allCalls = read(calls).trim().split('\n');
  expect(allCalls.length).toBeGreaterThan(2);
  for (const [index, failingCall] of allCalls.entries()) {
    const { result, state } = await runWithFailure(index + 1);
    const what = `call ${index + 1}, git ${failingCall}`;
    if (!result.said.includes('Broken')) expect.soft({ result, state }, what).toEqual(normal);
    else if (result.exitCode === 0) expect.soft(state, what).toEqual(normal.state);
    else if (result.said.includes('the push failed')) expect.soft(state[1], what).toEqual(before[1]);
    else expect.soft(state, what).toEqual(before);
  }
});
