'use strict';
// Compares the errors of `rep132 verify` with those of catkin_pkg, on the newest version tags of some repositories:
//   node test/bench/verify-tags.js [--tags 5] [--warnings] REPOSITORY...
// It fetches nothing and changes no repository. It exits with 1 if the two disagree on a tag.
// catkin_pkg judges every package of a tag, so a tag for only some of them can show as a disagreement.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { verify } = require('../../dist/commands.js');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { tags: { type: 'string', default: '5' }, warnings: { type: 'boolean' } },
});

const FAULTS_OF_THE_TAG = {
  'version-mismatch': 'mixed versions',
  'tag-version-mismatch': 'tag of another version',
  'package-duplicate': 'duplicate name',
};
const FAULTS_OF_A_PACKAGE = { 'version-ahead': 'newer section', 'package-name': 'capitals in a name' };

function run(cwd, program, args, input) {
  return execFileSync(program, args, { cwd, input, maxBuffer: 2 ** 31, stdio: 'pipe' });
}

function gitLines(repository, ...args) {
  return run(repository, 'git', args).toString().split('\n').filter(Boolean);
}

function listNewestVersionTags(repository) {
  const tags = gitLines(repository, 'tag', '--sort=-creatordate');
  return tags.filter((tag) => /\d+\.\d+\.\d+/.test(tag)).slice(0, Number(values.tags));
}

function countMissingFiles(repository, tag) {
  const objects = gitLines(repository, 'rev-list', '--objects', '--missing=print', `refs/tags/${tag}^{tree}`);
  return objects.filter((line) => line.startsWith('?')).length;
}

function askCatkinPkg(repository, tag) {
  const folder = mkdtempSync(join(tmpdir(), 'rep132-tag-'));
  try {
    run(folder, 'tar', ['-x'], run(repository, 'git', ['archive', `refs/tags/${tag}`]));
    return JSON.parse(run(folder, '/usr/bin/python3', [join(__dirname, 'verify-tags.py'), folder, tag]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** An error of `verify`, in the words of verify-tags.py. */
function describeError({ rule, file, message }) {
  if (message.includes('the attribute "file"')) return `licence file missing: ${dirname(file)}`;
  const otherKind = file.endsWith('package.xml') ? 'package.xml refused' : 'changelog crashes';
  return FAULTS_OF_THE_TAG[rule] ?? `${FAULTS_OF_A_PACKAGE[rule] ?? otherKind}: ${dirname(file)}`;
}

async function askVerify(repository, tag) {
  try {
    const { findings } = await verify(repository, { ref: tag });
    const errors = findings.filter(({ severity }) => severity === 'error');
    return { faults: errors.map(describeError), warnings: findings.filter(({ severity }) => severity === 'warning') };
  } catch (error) {
    return { faults: [/holds no package\.xml/.test(error.message) ? 'no package' : error.message], warnings: [] };
  }
}

const counts = new Map();

/** Counts one more tag for each of these labels. */
function count(...labels) {
  for (const label of new Set(labels)) counts.set(label, (counts.get(label) ?? 0) + 1);
}

async function compareTag(repository, tag) {
  const missing = countMissingFiles(repository, tag);
  if (missing > 0) {
    console.log(`  ${tag}: not counted, since the repository lacks the content of ${missing} of its files`);
    count('not counted');
    return;
  }
  const expected = askCatkinPkg(repository, tag);
  const { faults, warnings } = await askVerify(repository, tag);
  const kinds = new Set(expected.map((fault) => fault.split(':')[0]));
  const differences = [
    ...expected.filter((fault) => !faults.includes(fault)).map((fault) => `only catkin_pkg finds ${fault}`),
    ...faults.filter((fault) => !expected.includes(fault)).map((fault) => `only verify finds ${fault}`),
  ];
  console.log(`  ${tag}: ${[...kinds].join(', ') || 'good'}`);
  for (const difference of new Set(differences)) console.log(`    DISAGREEMENT: ${difference}`);
  if (values.warnings) for (const { file, rule, message } of warnings) console.log(`    ${rule} ${file}: ${message}`);

  count('compared', differences.length > 0 ? 'disagree' : 'agree', kinds.size > 0 ? 'with an error' : 'with no error');
  count(...[...kinds].map((kind) => `error: ${kind}`), ...warnings.map(({ rule }) => `warning: ${rule}`));
}

async function main() {
  for (const path of positionals) {
    console.log(path);
    const repository = resolve(path);
    for (const tag of listNewestVersionTags(repository)) await compareTag(repository, tag);
  }
  console.log(`\nTags of ${positionals.length} repositories:`);
  for (const label of [...counts.keys()].sort()) console.log(`${String(counts.get(label)).padStart(6)}  ${label}`);
  process.exitCode = counts.has('disagree') || !counts.has('compared') ? 1 : 0;
}

main();
