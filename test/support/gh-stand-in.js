#!/usr/bin/env node
'use strict';
// Stands in for the few commands of gh that workflow-with-commands.yml uses. Its state is the JSON in GH_STATE.
const { execFileSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { parseArgs } = require('node:util');

const texts = ['base', 'head', 'json', 'jq', 'title', 'body-file', 'notes-file', 'latest', 'comment'];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...Object.fromEntries(texts.map((name) => [name, { type: 'string' }])),
    'verify-tag': { type: 'boolean' },
  },
});
const [noun, verb, subject] = positionals;
const state = JSON.parse(readFileSync(process.env.GH_STATE, 'utf8'));
const MOST_CHARACTERS = { 'body-file': 65_536, 'notes-file': 125_000 };
const text = (option) => {
  const body = readFileSync(values[option], 'utf8');
  if (body.length > MOST_CHARACTERS[option]) throw new Error('the body is too long');
  return body;
};
const requireOnRemote = (ref) => execFileSync('git', ['ls-remote', '--exit-code', 'origin', ref]);
const open = () => state.pulls.filter(({ open, base, head }) => open && base === values.base && head === values.head);
const pull = () => state.pulls[subject - 1];

({
  'pr list': () => process.stdout.write(execFileSync('jq', ['-r', values.jq], { input: JSON.stringify(open()) })),
  'pr create'() {
    if (open().length > 0) throw new Error('a pull request for this branch exists already');
    requireOnRemote(`refs/heads/${values.head}`);
    const { base, head, title } = values;
    const number = state.pulls.length + 1;
    state.pulls.push({ number, base, head, title, body: text('body-file'), open: true, isCrossRepository: false });
  },
  'pr edit': () => Object.assign(pull(), { title: values.title, body: text('body-file') }),
  'pr close': () => (pull().open = false),
  'release view': () => (process.exitCode = state.releases[subject] ? 0 : 1),
  'release create'() {
    requireOnRemote(`refs/tags/${subject}`);
    state.releases[subject] = { notes: text('notes-file'), latest: values.latest };
  },
})[`${noun} ${verb}`]();
writeFileSync(process.env.GH_STATE, JSON.stringify(state));
