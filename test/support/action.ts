import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { findBases } from '../../src/action/base';
import { runWithoutPrompts } from '../../src/git/ci-environment';
import { folderWith, read, release, ROOT, section } from './files';
import { ENV, must, run } from './programs';
import { changelog, openRepository, packageFiles, repository } from './repository';

const GIT = must('sh', ['-c', 'command -v git']).trim();

const OLD = release(' * An old fault');

/** A repository with the packages lidar and sonar, of which sonar has an error in its released section. */
export function withOldFault() {
  return repository({ ...packageFiles('lidar'), ...packageFiles('sonar', { sections: [OLD] }) }, '');
}

/** The changelog of that sonar, with these lines pending. */
export function proposing(...lines) {
  return { 'sonar/CHANGELOG.rst': changelog('sonar', section('Forthcoming', ...lines), OLD) };
}

/** Makes a folder another user's, as the workspace is in a container. Only root can. */
export function giveAway(folder) {
  if (process.geteuid() === 0) must('chown', ['-R', '1001', folder]);
}

/** Commits `files` on a branch, lets main move on, and checks out the merge as actions/checkout does for a pull request. */
export function pullRequest(repo, files, depth = 1, folder = folderWith(), start = 'HEAD') {
  const staleBase = repo.git('rev-parse', 'HEAD');
  repo.git('switch', '-qc', 'topic', start);
  const head = repo.commit('Propose', files);
  repo.git('switch', '-q', 'main');
  const base = repo.commit('Meanwhile', { 'lidar/a.py': '' });
  repo.git('switch', '-q', '--detach');
  repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'topic');
  repo.git('update-ref', 'refs/pull/1/merge', 'HEAD');

  mkdirSync(folder, { recursive: true });
  const clone = openRepository(folder);
  clone.git('init', '-q');
  clone.git('remote', 'add', 'origin', `file://${repo.root}`);
  clone.git('fetch', '-q', `--depth=${depth}`, 'origin', 'refs/pull/1/merge');
  clone.git('checkout', '-q', 'FETCH_HEAD');
  return {
    clone,
    base,
    name: 'pull_request',
    event: { pull_request: { base: { sha: staleBase }, head: { sha: head } } },
  };
}

/** A PATH that has git and nothing else, as a container without Node has. */
export function pathWithOnlyGit() {
  const folder = folderWith();
  symlinkSync(GIT, join(folder, 'git'));
  return folder;
}

/** Runs action.yml as the runner does: on a Node of its own, with the inputs and the event in the environment. */
export function runAction({ clone, name, event }, inputs = {}, actionPath = ROOT, env = {}, node = process.execPath) {
  const action = parse(read(actionPath, 'action.yml'));
  const temp = folderWith({ event: JSON.stringify(event), summary: '', output: '' });
  const variables = Object.entries(action.inputs).map(([input, spec]) => [
    `INPUT_${input.toUpperCase()}`,
    inputs[input] ?? spec.default,
  ]);
  const result = run(node, [join(actionPath, action.runs.main)], {
    cwd: clone.root,
    env: {
      PATH: pathWithOnlyGit(),
      ...Object.fromEntries(variables),
      GITHUB_WORKSPACE: clone.root,
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: join(temp, 'event'),
      GITHUB_STEP_SUMMARY: join(temp, 'summary'),
      GITHUB_OUTPUT: join(temp, 'output'),
      ...env,
    },
  });
  const written = Object.fromEntries([...read(temp, 'output').matchAll(/^(\w+)=(.*)$/gm)].map((line) => line.slice(1)));
  const outputs = Object.fromEntries(Object.keys(action.outputs).map((key) => [key, written[key] ?? '']));
  return { ...result, outputs, summary: read(temp, 'summary') };
}

/** What the Action compares this event with. */
export function basesOf({ root }, event, since = 'auto') {
  return runWithoutPrompts(ENV, () => findBases(root, event, since));
}
