'use strict';
// Runs the real bloom-generate on real packages, then one update for each format, and has dpkg, lintian, rpm and docutils
// judge the result. docs/benchmark.md has the method and the figures.
const { execFileSync, spawnSync } = require('node:child_process');
const { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { prepareOfflineBloom } = require('../support/offline-bloom.js');
const { dpkgReading, lintianFindings, requireLintian, rpmReading } = require('./judges.js');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: 'string', default: '50' } },
});
const REP132 = join(__dirname, '../../bin/rep132.js');
const scratch = mkdtempSync(join(tmpdir(), 'rep132-bloom-'));
const read = (...path) => readFileSync(join(...path), 'utf8');
const fromLatin1 = (text) => Buffer.from(text, 'latin1').toString();

/** Copies `count` packages into a workspace, evenly spread over the sorted paths. */
function copyPackages(source, count) {
  const all = readdirSync(source, { recursive: true })
    .filter((path) => /(?:^|\/)CHANGELOG\.rst$/.test(path))
    .sort();
  const chosen = all.filter(
    (_, at) => Math.floor(((at + 1) * count) / all.length) > Math.floor((at * count) / all.length),
  );
  return chosen.map((path) => {
    const folder = join(scratch, 'src', dirname(path));
    mkdirSync(folder, { recursive: true });
    for (const name of ['CHANGELOG.rst', 'package.xml'])
      copyFileSync(join(source, dirname(path), name), join(folder, name));
    return folder;
  });
}

function runBloom(folders) {
  const dependencies = folders.flatMap(
    (folder) => read(folder, 'package.xml').match(/[\w.+-]+(?=\s*<\/\w*(?:depend|replace|conflict)>)/g) ?? [],
  );
  const env = { ...process.env, ...prepareOfflineBloom(join(scratch, 'home'), ['cmake', ...dependencies]) };
  for (const cwd of folders)
    for (const args of ['rosdebian --os-name ubuntu --os-version noble', 'rosrpm --os-name rhel --os-version 9'])
      execFileSync('bloom-generate', [...args.split(' '), '--ros-distro', 'jazzy'], { cwd, env, stdio: 'pipe' });
}

/** For each package, the text of each version as docutils reads it. */
function readSections(folders) {
  const input = JSON.stringify(folders.map((folder) => read(folder, 'CHANGELOG.rst')));
  const oracle = join(__dirname, '../support/oracle.py');
  return JSON.parse(execFileSync('/usr/bin/python3', [oracle, 'sections'], { input, maxBuffer: 2 ** 30 }));
}

/** Whether a section has a word more often than the entry of its version. `entries` are pairs of version and text. */
function lacksWords(sections, entries) {
  const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  return Object.entries(sections).some(([version, text]) => {
    const counts = new Map();
    const entry = entries.find(([each]) => each.startsWith(`${version}-`))?.[1] ?? '';
    for (const word of wordsOf(fromLatin1(entry))) counts.set(word, (counts.get(word) ?? 0) + 1);
    return wordsOf(text).some((word) => counts.set(word, (counts.get(word) ?? 0) - 1).get(word) < 0);
  });
}

function judgeDebian(folder, sections) {
  const { entries, field, complaints } = dpkgReading(folder, 'debian/changelog');
  const texts = entries.map((entry, index) => [field(index, 'Version'), entry.replace(/^[^]*?urgency=.*/, '')]);
  const errors = lintianFindings(folder, 'debian/changelog').filter(({ severity }) => severity === 'E');
  return {
    top: field(0, 'Version'),
    faults: [
      complaints > 1 && 'dpkg warns',
      lacksWords(sections, texts) && 'words are missing',
      ...new Set(errors.map(({ tag }) => `lintian: ${tag}`)),
    ],
  };
}

function judgeSpec(folder, sections) {
  const { status, entries, complaints } = rpmReading(folder, 'rpm/template.spec');
  const texts = entries.map((entry) => / - (\S+)\n([^]*)/.exec(entry).slice(1));
  return {
    top: texts[0]?.[0],
    faults: [(status !== 0 || complaints > 1) && 'rpm warns', lacksWords(sections, texts) && 'words are missing'],
  };
}

function printFaults(title, results) {
  const faults = results.flatMap((result) => result.faults).filter(Boolean);
  const counts = [...new Set(faults)].map((fault) => `${fault} (${faults.filter((each) => each === fault).length})`);
  console.log(`${title}: ${counts.join(', ') || 'no fault'}`);
  return faults.length;
}

function measure(folders, sections, { args, file, judge }) {
  const judgeAll = () => folders.map((folder, index) => judge(folder, sections[index]));
  const update = () => {
    const { status, stderr } = spawnSync(REP132, [...args, file], { cwd: scratch, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const warnings = stderr.split('\n').filter((line) => line.includes(`${file}:`));
    return { warnings, texts: folders.map((folder) => read(folder, file)) };
  };
  const before = judgeAll();
  printFaults(`${file} of ${folders.length} packages, from bloom`, before);
  const [first, second] = [update(), update()];
  const after = judgeAll();
  after.forEach(({ top, faults }, index) =>
    faults.push(
      top !== before[index].top && "the top version is not bloom's",
      first.texts[index] !== second.texts[index] && 'a second run changes it',
    ),
  );
  if (printFaults('  after the update', after) > 0) process.exitCode = 1;
  for (const warning of first.warnings) console.log(`  ${warning}`);
}

try {
  if (!positionals[0]) throw new Error('name a folder of packages.');
  requireLintian(scratch);
  const folders = copyPackages(resolve(positionals[0]), Number(values.count));
  runBloom(folders);
  const sections = readSections(folders);
  measure(folders, sections, { args: ['debian', 'src', '--update'], file: 'debian/changelog', judge: judgeDebian });
  measure(folders, sections, { args: ['rpm', 'src', '--spec'], file: 'rpm/template.spec', judge: judgeSpec });
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
