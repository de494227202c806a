/** The hooks that change a release commit, and those that cut a release short. */
import { chmodSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { write } from '../files';
import { BAD_DEPENDENCY } from './damage';

function installHook(gitFolder, name, script) {
  const path = join(gitFolder, 'hooks', name);
  write('/', { [path]: `#!/bin/sh\n${script}\n` });
  chmodSync(path, 0o755);
  return path;
}

const COMMIT_HOOKS = {
  stagesEdits: 'git add -u',
  writesFile: 'grep "<version>" sonar/package.xml >version.txt; git add version.txt',
  tidiesManifest: 'echo "<!-- tidy -->" >>sonar/package.xml; git add sonar/package.xml',
  rewordsEntry: 'sed -i "s/of the driver/of our driver/" sonar/CHANGELOG.rst; git add sonar/CHANGELOG.rst',
  breaksManifest: `sed -i "s|</package>|${BAD_DEPENDENCY}&|" sonar/package.xml; git add sonar/package.xml`,
};

export function removeCommitHook(clone) {
  rmSync(join(clone.root, '.git/hooks/pre-commit'), { force: true });
}

export function installCommitHook(clone, name) {
  installHook(join(clone.root, '.git'), 'pre-commit', COMMIT_HOOKS[name]);
  if (name === 'stagesEdits') clone.edit('notes.txt', (text) => `${text}Unfinished\n`);
}

/**
 * The scripts for each interruption, by hook. A process that dies leaves the clone as it is at that moment, with no
 * undo. So a hook copies the clone then, and the copy later takes its place.
 */
function listHooks({ folder, first }) {
  const mark = `touch "${folder}/interrupted"`;
  const fail = `${mark}; echo "The checks failed"; exit 1`;
  const die = `${mark}; cp -a "${first.root}" "${folder}/at-death"`;
  const rejectRefs = (kind, text) => `case "$1" in refs/${kind}/*) ${mark}; echo "${text}"; exit 1;; esac`;
  return {
    // git runs commit-msg right after pre-commit, so the hook that changes the commit can stay in place.
    preCommitFails: { clone: { [first.has('.git/hooks/pre-commit') ? 'commit-msg' : 'pre-commit']: fail } },
    prePushFails: { clone: { 'pre-push': fail } },
    preReceiveFails: { remote: { 'pre-receive': fail } },
    branchIsProtected: { remote: { update: rejectRefs('heads', 'This branch needs a review') } },
    tagIsRejected: { remote: { update: rejectRefs('tags', 'The checks failed') } },
    diesAfterCommit: { clone: { 'post-commit': die, 'pre-push': `! test -e "${folder}/at-death"` } },
    diesAfterTag: { clone: { 'pre-push': `${die}; exit 1` } },
    diesAfterPush: { remote: { 'post-receive': `if grep -q refs/tags/; then ${die}; fi` } },
  };
}

/** Runs a command of the first maintainer with an interruption in its way, and tells whether the command got that far. */
export async function runInterrupted(world, name, runCommand) {
  const { folder, first, remote } = world;
  const hooks = listHooks(world)[name] ?? {};
  const installAll = (gitFolder, scripts = {}) =>
    Object.entries(scripts).map(([hook, script]) => installHook(gitFolder, hook, script));
  const paths = [...installAll(join(first.root, '.git'), hooks.clone), ...installAll(remote, hooks.remote)];
  const outcome = await runCommand();

  const wasInterrupted = existsSync(join(folder, 'interrupted'));
  const hasDied = existsSync(join(folder, 'at-death'));
  if (hasDied) {
    rmSync(first.root, { recursive: true });
    renameSync(join(folder, 'at-death'), first.root);
    world.log.push(`(${name})`);
  }
  for (const path of [...paths, join(folder, 'interrupted')]) rmSync(path, { force: true });
  return { ...outcome, wasInterrupted, hasDied };
}
