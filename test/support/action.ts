import { join } from 'node:path';
import { parse } from 'yaml';
import { folderWith, read, ROOT } from './files';
import { run } from './programs';
import { openRepository } from './repository';

/** Commits `files` on a branch, lets main move on, and checks out the merge as actions/checkout does for a pull request. */
export function pullRequest(repo, files, depth = 1) {
  const staleBase = repo.git('rev-parse', 'HEAD');
  repo.git('switch', '-qc', 'topic');
  const head = repo.commit('Propose', files);
  repo.git('switch', '-q', 'main');
  const base = repo.commit('Meanwhile', { 'lidar/a.py': '' });
  repo.git('switch', '-q', '--detach');
  repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'topic');
  repo.git('update-ref', 'refs/pull/1/merge', 'HEAD');

  const clone = openRepository(folderWith());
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

/** Runs the steps of action.yml as the runner does. */
export function runAction({ clone, name, event }, inputs = {}, actionPath = ROOT, env = {}) {
  const action = parse(read(actionPath, 'action.yml'));
  const temp = folderWith({ event: JSON.stringify(event), summary: '', output: '' });
  const [step, ...others] = action.runs.steps;
  if (others.length > 0 || step.shell !== 'bash' || step.run.includes('${{'))
    throw new Error('this runner knows one bash step with no expression in it');
  const expand = (value) =>
    value.replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, input) => inputs[input] ?? action.inputs[input].default);
  const result = run('bash', ['-eo', 'pipefail', '-c', step.run], {
    cwd: clone.root,
    env: {
      ...env,
      ...Object.fromEntries(Object.entries(step.env).map(([key, value]) => [key, expand(value)])),
      GITHUB_ACTION_PATH: actionPath,
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: join(temp, 'event'),
      GITHUB_STEP_SUMMARY: join(temp, 'summary'),
      GITHUB_OUTPUT: join(temp, 'output'),
    },
  });
  const written = Object.fromEntries(
    read(temp, 'output')
      .split('\n')
      .map((line) => line.split('=')),
  );
  const valueOf = ({ value }) => written[new RegExp(`steps\\.${step.id}\\.outputs\\.(\\S+)`).exec(value)[1]];
  const outputs = Object.fromEntries(Object.entries(action.outputs).map(([key, output]) => [key, valueOf(output)]));
  return { ...result, outputs, summary: read(temp, 'summary') };
}
