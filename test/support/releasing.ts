/** Repositories at the steps of a release. `both` is a clone, `repo`, and its local bare `remote`. */
import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { release as releaseCommand } from '../../src/commands/release';
import { release, section } from './files';
import { call, packageFiles, repository, withRemote } from './repository';

export const PENDING_SECTIONS = [section('Forthcoming', '* New'), release()];

export const run = (repo, options) => call(repo, releaseCommand, options);

/** One package, released as 1.0.0, with an entry in its pending section. */
export function ready(files = {}, tagName = '1.0.0') {
  const repo = repository({ ...packageFiles('', { sections: PENDING_SECTIONS }), ...files }, tagName);
  return { repo, remote: withRemote(repo) };
}

/** The same with two packages, `lidar` and `sonar`. */
export function readyWithTwo(files = {}) {
  const options = { sections: PENDING_SECTIONS };
  const repo = repository({ ...packageFiles('lidar', options), ...packageFiles('sonar', options), ...files });
  return { repo, remote: withRemote(repo) };
}

/** The release fails with this message, and changes nothing here or on the remote. It returns all that was said. */
export async function expectRefused({ repo, remote }, options, message) {
  const before = [repo.state(), remote.git('for-each-ref')];
  const { exitCode, said } = await run(repo, options);
  expect([exitCode > 0, said]).toEqual([true, expect.stringMatching(message)]);
  expect([repo.state(), remote.git('for-each-ref')]).toEqual(before);
  return said;
}

/** 1.0.1 is committed on the branch `prepare`, which is pushed. */
export async function prepared(both = ready()) {
  both.repo.git('switch', '-qc', 'prepare');
  await run(both.repo, { tag: false });
  both.repo.git('push', '-qu', 'origin', 'prepare');
  return both;
}

/** Merges `prepare` into main, pushes that, and returns the new commit. */
export function merge({ repo }, ...how) {
  return repo.sh(
    'git switch -q main; git merge -q --no-commit "$@" prepare >/dev/null 2>&1; git commit -qm "Release (#3)"; git push -q; git rev-parse HEAD',
    ...how,
  );
}

/** 1.1.0 is committed and tagged, and the remote has refused the push. It will take the next one. */
export async function rejected(both = ready()) {
  const hook = both.remote.hook('pre-receive', 'echo protected branch; exit 1');
  expect((await run(both.repo, { bump: 'minor' })).said).toMatch(/protected branch[^]*--no-tag/);
  rmSync(hook);
  return both;
}

/** Runs the git commands that a message gives in quotes. */
export function followGitAdvice(repo, said) {
  const commands = [...said.matchAll(/"(git [^"]+)"/g)].map(([, command]) => command);
  expect(commands).not.toEqual([]);
  repo.sh(commands.join(' 2>&1; '));
}
