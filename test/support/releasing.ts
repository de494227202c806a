/** Repositories at the steps of a release. `both` is a clone, `repo`, and its local bare `remote`. */
import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { releaseAtTerminal, release as releaseCommand } from '../../src/commands/release';
import { filesIn, folderWith, release, section } from './files';
import { ENV } from './programs';
import { call, openRepository, packageFiles, repository, withRemote } from './repository';

export const PENDING_SECTIONS = [section('Forthcoming', '* New'), release()];

export const run = (repo, options) => call(repo, releaseCommand, options);

/** Runs `release --edit`. `editor` is a shell command. */
export function edit(repo, editor, options = {}) {
  return call(repo, releaseAtTerminal, { env: { ...ENV, GIT_EDITOR: editor }, edit: true, ...options });
}

/** Saves a clone and its remote as they are now. Each call of the result gives a new copy of both, and starts no git. */
function saved({ repo, remote }) {
  const [repoFiles, remoteFiles] = [filesIn(repo.root), filesIn(remote.root)];
  return () => {
    const copy = openRepository(folderWith(remoteFiles));
    const config = repoFiles['.git/config'].toString().replaceAll(remote.root, copy.root);
    return { repo: openRepository(folderWith({ ...repoFiles, '.git/config': config })), remote: copy };
  };
}

/** The steps that many tests start from. Each is made once, and then copied. */
const copiers = new Map();

function pushed(files, tagName) {
  const key = JSON.stringify([files, tagName]);
  if (copiers.has(key)) return copiers.get(key)();
  const repo = repository(files, tagName);
  const both = { repo, remote: withRemote(repo) };
  copiers.set(key, saved(both));
  return both;
}

async function copyAfter(step) {
  if (!copiers.has(step)) copiers.set(step, saved(await step(ready())));
  return copiers.get(step)();
}

/** One package, released as 1.0.0, with an entry in its pending section. */
export function ready(files = {}, tagName = '1.0.0') {
  return pushed({ ...packageFiles('', { sections: PENDING_SECTIONS }), ...files }, tagName);
}

/** The same with two packages, `lidar` and `sonar`. */
export function readyWithTwo(files = {}) {
  const options = { sections: PENDING_SECTIONS };
  return pushed({ ...packageFiles('lidar', options), ...packageFiles('sonar', options), ...files }, '1.0.0');
}

/** The release fails with this message, and changes nothing here or on the remote. It returns all that was said. */
export async function expectRefused({ repo, remote }, options, message) {
  const before = [repo.state(), remote.refs()];
  const { exitCode, said } = await run(repo, options);
  expect([exitCode > 0, said]).toEqual([true, expect.stringMatching(message)]);
  expect([repo.state(), remote.refs()]).toEqual(before);
  return said;
}

/** 1.0.1 is committed on the branch `prepare`, which is pushed. */
export async function prepared(both?) {
  if (!both) return copyAfter(prepared);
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

/** The remote refuses every push until `work` is done. It returns the result of `work`. */
export async function whilePushesFail(remote, work) {
  const hook = remote.hook('pre-receive', 'echo protected branch; exit 1');
  const result = await work();
  rmSync(hook);
  return result;
}

/** 1.1.0 is committed and tagged, and the remote has refused the push. It will take the next one. */
export async function rejected(both?) {
  if (!both) return copyAfter(rejected);
  const { said } = await whilePushesFail(both.remote, () => run(both.repo, { bump: 'minor' }));
  expect(said).toMatch(/protected branch[^]*--no-tag/);
  return both;
}

/** 1.1.0 is committed and tagged, with --no-push. */
export async function unpushed(both?) {
  if (!both) return copyAfter(unpushed);
  await run(both.repo, { bump: 'minor', push: false });
  return both;
}

/** Runs the git commands that a message gives in quotes. */
export function followGitAdvice(repo, said) {
  const commands = [...said.matchAll(/"(git [^"]+)"/g)].map(([, command]) => command);
  expect(commands).not.toEqual([]);
  repo.sh(commands.join(' 2>&1; '));
}
