'use strict';
// Tries a release workflow by hand, with a bare repository in the place of GitHub. docs/action.md has an example.
const { existsSync, readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { mergePull } = require('./merge.js');
const { runWorkflow } = require('./runner.js');
const { readState } = require('./state.js');

const USAGE = `usage: by-hand.js REMOTE run WORKFLOW BRANCH [NAME=VALUE...]
       by-hand.js REMOTE merge NUMBER [merge|squash|rebase]
       by-hand.js REMOTE show`;

const COMMANDS = {
  async run(remote, file, branch, ...pairs) {
    if (!branch) throw new Error(USAGE);
    const choices = Object.fromEntries(pairs.map((pair) => pair.split('=')));
    const { status, log, outputs } = await runWorkflow(remote, readFileSync(file, 'utf8'), branch, { choices });
    console.log(`${log.replaceAll('%0A', '\n')}Outputs: ${JSON.stringify(outputs)}`);
    process.exitCode = status;
  },
  merge(remote, number, how = 'merge') {
    mergePull(remote, number, how);
    console.log(`Merged #${number}. Run the workflow for this push.`);
  },
  show(remote) {
    const { pulls, releases } = readState(remote);
    for (const { number, state, merged_at: merged, title, body, base } of pulls)
      console.log(`Pull request #${number} into ${base.ref}, ${merged ? 'merged' : state}: ${title}\n\n${body}`);
    for (const { name, make_latest: isLatest, body } of releases)
      console.log(`Release ${name}${isLatest === 'true' ? ', marked as the latest' : ''}\n\n${body}`);
  },
};

async function main([remote, command, ...args]) {
  if (!Object.hasOwn(COMMANDS, command)) throw new Error(USAGE);
  if (!existsSync(join(remote, 'HEAD')))
    throw new Error(`${remote} is not a bare repository. "git init --bare" makes one.`);
  await COMMANDS[command](resolve(remote), ...args);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
