'use strict';
// Times whole processes beside Debian's python3-catkin-pkg. docs/benchmark.md has the method and the figures.
const { execFileSync, spawnSync } = require('node:child_process');
const {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { prepareOfflineBloom } = require('../support/offline-bloom.js');
const { makeHistory, makeWorkspace } = require('./workspace.js');

const REP132 = [process.execPath, join(__dirname, '../../bin/rep132.js')];
const PARSE_ALL =
  'import sys\nfrom catkin_pkg.changelog import get_changelog_from_path\nfor path in sys.argv[1:]: get_changelog_from_path(path)';

const READ_FILES = 'for (const path of process.argv.slice(1)) require("fs").readFileSync(path, "utf8")';
const READ_LOG =
  'require("child_process").execFileSync("git", ["log", "--raw", "--no-renames"], { maxBuffer: 2 ** 30 })';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    history: { type: 'string' },
    large: { type: 'string' },
    runs: { type: 'string', default: '5' },
    update: { type: 'boolean' },
    scale: { type: 'boolean' },
    executable: { type: 'string' },
  },
});
const given = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const scratch = mkdtempSync(join(tmpdir(), 'rep132-bench-'));
// With this set, Node reads a certificate bundle before it runs any script, which is no cost of either tool.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function changelogsIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => /(?:^|\/)CHANGELOG\.rst$/.test(path))
    .map((path) => join(folder, path));
}

/** The floor for work on these changelogs: Node reading them and their manifests, and doing nothing else. */
function nodeReading(changelogs) {
  const manifests = changelogs.map((path) => join(dirname(path), 'package.xml')).filter((path) => existsSync(path));
  return { command: [process.execPath, '-e', READ_FILES, ...changelogs, ...manifests] };
}

/** One run. `check` and `verify` end with 1 when they find an error, which is no failure here. */
function timeOnce({ command, cwd, prepare }) {
  prepare?.();
  const memory = join(scratch, 'memory');
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync('/usr/bin/time', ['-q', '-f', '%M', '-o', memory, ...command], {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  if (status !== 0 && !(status === 1 && ['check', 'verify'].some((name) => command.includes(name))))
    throw new Error(`${command.slice(0, 4).join(' ')} ended with ${status}:\n${String(stderr).slice(-2000)}`);
  return { seconds, megabytes: Number(readFileSync(memory, 'utf8')) / 1024 };
}

/** Runs the jobs in turns, and gives each one's times, median time and highest peak memory. */
function measure(jobs, runs = Number(values.runs)) {
  const rounds = Array.from({ length: runs }, () => jobs.map(timeOnce));
  return jobs.map((_, index) => {
    const times = rounds.map((round) => round[index].seconds);
    const megabytes = Math.max(...rounds.map((round) => round[index].megabytes));
    return { times, seconds: times.toSorted((a, b) => a - b)[runs >> 1], megabytes };
  });
}

function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

function printHeader(...titles) {
  printRow(...titles);
  printRow(...titles.map(() => '---'));
}

const formatTime = ({ seconds }) => `${seconds.toFixed(3)} s`;
const formatTimeAndMemory = (result) => `${formatTime(result)}, ${result.megabytes.toFixed(0)} MB`;

/** The ratio of the medians, and then the lowest and the highest ratio in one round. */
function formatRatio(slower, faster, digits = 1) {
  const ratios = slower.times.map((seconds, round) => seconds / faster.times[round]);
  const range = `${Math.min(...ratios).toFixed(digits)} to ${Math.max(...ratios).toFixed(digits)}`;
  return `${(slower.seconds / faster.seconds).toFixed(digits)} (${range})`;
}

/** Prints a row for each of our jobs, beside the two floors and beside the catkin tool, if there is one. */
function compare(ours, { floor, peer, runs }) {
  const jobs = [{ command: [process.execPath, '-e', '0'] }, floor, ...Object.values(ours), ...(peer ? [peer] : [])];
  const [empty, reading, ...results] = measure(jobs, runs);
  Object.keys(ours).forEach((work, index) => {
    const ofPeer = peer ? [formatTimeAndMemory(results.at(-1)), formatRatio(results.at(-1), results[index])] : ['', ''];
    printRow(work, formatTime(empty), formatTime(reading), formatTimeAndMemory(results[index]), ...ofPeer);
  });
}

function timeReading(cwd) {
  const files = changelogsIn(cwd).sort((a, b) => statSync(a).size - statSync(b).size);
  const out = join(scratch, 'out');
  const prepare = () => rmSync(out, { recursive: true, force: true });
  compare(
    {
      [`check, ${files.length} changelogs`]: { command: [...REP132, 'check'], cwd },
      'debian --output-dir, the same': { command: [...REP132, 'debian', '--output-dir', out], cwd, prepare },
    },
    { floor: nodeReading(files), peer: { command: ['/usr/bin/python3', '-c', PARSE_ALL, ...files] } },
  );

  const median = files[files.length >> 1];
  const onMedian = (...start) => ({ command: [...start, median], cwd: dirname(median) });
  compare(
    {
      [`check, one file of ${(statSync(median).size / 1000).toFixed(1)} kB`]: onMedian(...REP132, 'check'),
      ...(values.executable && { 'the same by the executable': onMedian(given(values.executable), 'check') }),
    },
    { floor: nodeReading([median]), peer: onMedian('catkin_test_changelog'), runs: 4 * Number(values.runs) + 1 },
  );
}

/** A clone of `source`, or else a generated history of `size` commits. */
function prepareHistory(name, source, size) {
  const cwd = join(scratch, name);
  if (source) execFileSync('git', ['clone', '-q', given(source), cwd]);
  else makeHistory(cwd, size);
  const git = (...args) => execFileSync('git', args, { cwd, encoding: 'utf8' }).trim();
  return { cwd, git, commits: git('rev-list', '--count', 'HEAD') };
}

function timeGenerate() {
  const { cwd, commits } = prepareHistory('history', values.history);
  const prepare = () => changelogsIn(cwd).forEach((path) => rmSync(path));
  compare(
    { [`generate --all, ${commits} commits`]: { command: [...REP132, 'generate', '--all'], cwd, prepare } },
    {
      floor: { command: [process.execPath, '-e', READ_LOG], cwd },
      peer: { command: ['catkin_generate_changelog', '--all', '-y'], cwd, prepare },
    },
  );
}

/** No catkin tool does the work of these three. */
function timeReleaseCommands() {
  const { cwd, git, commits } = prepareHistory('large', values.large, 8000);
  const tag = git('describe', '--tags', '--abbrev=0');
  compare(
    {
      [`status, ${commits} commits`]: { command: [...REP132, 'status'], cwd },
      ['release --dry-run -y, the same']: { command: [...REP132, 'release', '--dry-run', '-y'], cwd },
      [`verify ${tag}, the same`]: { command: [...REP132, 'verify', tag], cwd },
    },
    { floor: nodeReading(changelogsIn(cwd)) },
  );
}

/** Each run of --update starts from the files as bloom wrote them. */
function compareUpdate(source) {
  const [cwd, out] = [join(scratch, 'after-bloom'), join(scratch, 'out')];
  cpSync(source, cwd, { recursive: true });
  const folders = changelogsIn(cwd).map(dirname);
  execFileSync('/usr/bin/python3', [join(__dirname, 'bloom-changelogs.py'), ...folders], {
    env: prepareOfflineBloom(join(scratch, 'home')),
    stdio: 'pipe',
  });
  const fromBloom = folders.map((folder) => join(folder, 'debian/changelog')).map((path) => [path, readFileSync(path)]);
  const [fresh, updated] = measure(
    [
      {
        command: [...REP132, 'debian', '--output-dir', out],
        cwd,
        prepare: () => rmSync(out, { recursive: true, force: true }),
      },
      {
        command: [...REP132, 'debian', '--update', 'debian/changelog'],
        cwd,
        prepare: () => fromBloom.forEach(([path, bytes]) => writeFileSync(path, bytes)),
      },
    ],
    4 * Number(values.runs) + 1,
  );
  console.log();
  printHeader('work', 'debian --output-dir', 'debian --update, after bloom', 'times slower');
  printRow(
    `${folders.length} packages`,
    formatTimeAndMemory(fresh),
    formatTimeAndMemory(updated),
    formatRatio(updated, fresh, 2),
  );
}

function comparePeers() {
  const workspace = positionals[0] ? given(positionals[0]) : makeWorkspace(join(scratch, 'workspace'));
  if (values.update) return compareUpdate(workspace);
  printHeader('work', 'empty Node', 'Node reading the input', 'rep132', 'catkin_pkg', 'times faster');
  timeReading(workspace);
  timeGenerate();
  timeReleaseCommands();
  compareUpdate(workspace);
}

function printSizes(input, jobs) {
  const [small, large] = measure(jobs);
  printRow(input, formatTimeAndMemory(small), formatTimeAndMemory(large), formatRatio(large, small));
}

function compareSizes() {
  printHeader('input', 'small', 'ten times as large', 'times slower');
  const rows = [
    ['200 packages', ['check'], (size) => ({ packages: 200 * size })],
    ['1,000 releases', ['debian'], (size) => ({ packages: 1, releases: 1000 * size })],
    ['bullets of 2,000 words', ['debian'], (size) => ({ packages: 1, releases: 10, words: 2000 * size })],
    ['2,000 findings', ['check', '--format', 'json'], (size) => ({ packages: 1, releases: 1000 * size, faulty: true })],
  ];
  rows.forEach(([input, args, sized], index) => {
    const jobs = [1, 10].map((size) => ({
      command: [...REP132, ...args],
      cwd: makeWorkspace(join(scratch, `${index}-${size}`), sized(size)),
    }));
    printSizes(`${args[0]}, ${input}`, jobs);
  });
  const histories = [2000, 20_000].map((commits) => makeHistory(join(scratch, `history-${commits}`), commits));
  printSizes(
    'generate --all, 2,000 commits',
    histories.map((cwd) => ({
      command: [...REP132, 'generate', '--all'],
      cwd,
      prepare: () => changelogsIn(cwd).forEach((path) => rmSync(path)),
    })),
  );
}

try {
  if (!['time', 'catkin_test_changelog', 'bloom-generate'].every((name) => existsSync(`/usr/bin/${name}`)))
    throw new Error('the benchmark needs the Debian packages time, python3-catkin-pkg and python3-bloom.');
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  if (values.scale) compareSizes();
  else comparePeers();
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
