'use strict';
// Stands in for a runner, for a workflow whose steps are actions/checkout and this Action.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { text } = require('node:stream/consumers');
const { parse } = require('yaml');
const { root } = require('../../../bin/build/programs.js');
const { startApi } = require('./api.js');
const { changeState, findRef, git, GIT_ENV, REPOSITORY, TOKEN } = require('./state.js');

/** As actions/checkout does by default: one commit, with no tags and no other branch. */
function checkOut(remote, branch, commit, folder) {
  git(remote, 'init', '-q', '--template=', folder);
  git(folder, 'remote', 'add', 'origin', `file://${remote}`);
  git(folder, 'fetch', '-q', '--no-tags', '--depth=1', 'origin', `+${commit}:refs/remotes/origin/${branch}`);
  git(folder, 'checkout', '-q', '-B', branch, `refs/remotes/origin/${branch}`);
}

function makeInputVariables(step, choices) {
  const values = { 'github.token': TOKEN };
  for (const [name, value] of Object.entries(choices)) values[`inputs.${name}`] = value;
  const { inputs } = parse(fs.readFileSync(join(root, 'action.yml'), 'utf8'));
  return Object.fromEntries(
    Object.entries(inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      String(step.with?.[name] ?? input.default).replace(/\$\{\{ *(.+?) *\}\}/g, (_, key) => values[key] ?? ''),
    ]),
  );
}

function makeEvent(remote, { on }, branch, commit) {
  const event = {
    ref: `refs/heads/${branch}`,
    repository: { default_branch: git(remote, 'symbolic-ref', '--short', 'HEAD') },
  };
  if (!on.push) return event;
  return changeState(remote, ({ runs }) => {
    const before = runs[branch] ?? '0'.repeat(40);
    runs[branch] = commit;
    return { ...event, before, after: commit };
  });
}

/**
 * Runs the first job of a workflow on a branch of the bare repository `remote`, and returns what the Action did.
 * `choices` are those of the button "Run workflow". `commit` is an older one, as for a job that is run again.
 * `beforeStep` and `afterStep` get the folder of the checkout, and `intercept` is that of `startApi`.
 */
exports.runWorkflow = async (remote, workflowText, branch, options = {}) => {
  const { choices = {}, commit = findRef(remote, `refs/heads/${branch}`), env, intercept } = options;
  if (!commit) throw new Error(`${remote} has no branch ${branch}. Push it first.`);
  const workflow = parse(workflowText);
  const [job] = Object.values(workflow.jobs);
  const step = job.steps.find(({ uses }) => uses?.includes('/rep132@'));
  const declared = Object.entries(workflow.on.workflow_dispatch?.inputs ?? {});
  const defaults = Object.fromEntries(declared.map(([name, input]) => [name, input.default]));

  const temp = fs.mkdtempSync(join(tmpdir(), 'rep132-'));
  const [cwd, bin, eventFile, outputFile] = ['work', 'bin', 'event', 'output'].map((name) => join(temp, name));
  const api = await startApi(remote, job.permissions ?? workflow.permissions ?? {}, intercept);
  try {
    checkOut(remote, branch, commit, cwd);
    options.beforeStep?.(cwd);
    // A ROS container has git, and neither gh nor Node.js.
    fs.mkdirSync(bin);
    fs.symlinkSync(join(git(remote, '--exec-path'), 'git'), join(bin, 'git'));
    fs.writeFileSync(eventFile, JSON.stringify(makeEvent(remote, workflow, branch, commit)));
    fs.writeFileSync(outputFile, '');
    const variables = {
      ...GIT_ENV,
      ...makeInputVariables(step, { ...defaults, ...choices }),
      PATH: bin,
      GITHUB_API_URL: api.url,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_SHA: commit,
      GITHUB_EVENT_NAME: workflow.on.push ? 'push' : 'workflow_dispatch',
      GITHUB_EVENT_PATH: eventFile,
      GITHUB_OUTPUT: outputFile,
      ...env,
    };
    const child = spawn(process.execPath, [join(root, 'bin/action.js')], { cwd, env: variables });
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    options.afterStep?.(cwd);
    const lines = [...fs.readFileSync(outputFile, 'utf8').matchAll(/^(\w+)=(.*)$/gm)];
    return { status, log: stdout + stderr, outputs: Object.fromEntries(lines.map((line) => line.slice(1))) };
  } finally {
    api.stop();
    fs.rmSync(temp, { recursive: true, force: true });
  }
};
