'use strict';
// Times whole processes beside Debian's python3-catkin-pkg. docs/benchmark.md has the method and the figures.
const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { parseArgs } = require('node:util');
const { makeHistory, makeWorkspace } = require('./workspace.js');

const REP132 = [process.execPath, join(__dirname, '../../bin/rep132.js')];
const PARSE_ALL =
  'import sys\nfrom catkin_pkg.changelog import get_changelog_from_path\nfor path in sys.argv[1:]: get_changelog_from_path(path)';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    history: { type: 'string' },
    runs: { type: 'string', default: '5' },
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

/** One run. `check` ends with 1 when it finds a fault, which is no failure here. */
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
  if (status !== 0 && !(status === 1 && command.includes('check')))
    throw new Error(`${command.slice(0, 4).join(' ')} ended with ${status}:\n${String(stderr).slice(-2000)}`);
  return { seconds, megabytes: Number(readFileSync(memory, 'utf8')) / 1024 };
}

/** Runs the jobs in turns, and gives the median time and the highest peak memory of each. */
function measure(jobs, runs = Number(values.runs)) {
  const rounds = Array.from({ length: runs }, () => jobs.map(timeOnce));
  return jobs.map((_, index) => ({
    seconds: rounds.map((round) => round[index].seconds).sort((a, b) => a - b)[runs >> 1],
    megabytes: Math.max(...rounds.map((round) => round[index].megabytes)),
  }));
}

function printRow(work, first, second) {
  const cell = ({ seconds, megabytes }) => `${seconds.toFixed(3)} s, ${megabytes.toFixed(0)} MB`;
  console.log(`| ${work} | ${cell(first)} | ${cell(second)} | ${(second.seconds / first.seconds).toFixed(1)} |`);
}

function comparePeers() {
  const folder = positionals[0] ? given(positionals[0]) : makeWorkspace(join(scratch, 'workspace'));
  const files = changelogsIn(folder).sort((a, b) => statSync(a).size - statSync(b).size);
  const out = join(scratch, 'out');
  console.log('| work | rep132 | catkin_pkg | times faster |\n| --- | --- | --- | --- |');
  const [check, debian, parse] = measure([
    { command: [...REP132, 'check'], cwd: folder },
    {
      command: [...REP132, 'debian', '--output-dir', out],
      cwd: folder,
      prepare: () => rmSync(out, { recursive: true, force: true }),
    },
    { command: ['/usr/bin/python3', '-c', PARSE_ALL, ...files] },
  ]);
  printRow(`check, ${files.length} changelogs`, check, parse);
  printRow('debian --output-dir, the same', debian, parse);

  const median = files[files.length >> 1];
  const ours = { check: REP132, ...(values.executable && { 'check by the executable': [given(values.executable)] }) };
  const one = [['catkin_test_changelog'], ...Object.values(ours).map((start) => [...start, 'check'])];
  const [peer, ...times] = measure(
    one.map((command) => ({ command: [...command, median], cwd: dirname(median) })),
    4 * Number(values.runs) + 1,
  );
  const size = (statSync(median).size / 1000).toFixed(1);
  Object.keys(ours).forEach((name, index) => printRow(`${name}, one file of ${size} kB`, times[index], peer));

  const cwd = join(scratch, 'history');
  if (values.history) execFileSync('git', ['clone', '-q', given(values.history), cwd]);
  else makeHistory(cwd);
  const prepare = () => changelogsIn(cwd).forEach((path) => rmSync(path));
  const commits = execFileSync('git', ['rev-list', '--count', 'HEAD'], { cwd, encoding: 'utf8' }).trim();
  const generators = [
    [...REP132, 'generate', '--all'],
    ['catkin_generate_changelog', '--all', '-y'],
  ];
  printRow(`generate --all, ${commits} commits`, ...measure(generators.map((command) => ({ command, cwd, prepare }))));
}

function compareSizes() {
  console.log('| input | small | ten times as large | times slower |\n| --- | --- | --- | --- |');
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
    printRow(`${args[0]}, ${input}`, ...measure(jobs));
  });
  const histories = [2000, 20_000].map((commits) => makeHistory(join(scratch, `history-${commits}`), commits));
  printRow(
    'generate --all, 2,000 commits',
    ...measure(
      histories.map((cwd) => ({
        command: [...REP132, 'generate', '--all'],
        cwd,
        prepare: () => changelogsIn(cwd).forEach((path) => rmSync(path)),
      })),
    ),
  );
}

try {
  if (!existsSync('/usr/bin/time') || !existsSync('/usr/bin/catkin_test_changelog'))
    throw new Error('the benchmark needs the Debian packages time and python3-catkin-pkg.');
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  if (values.scale) compareSizes();
  else comparePeers();
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
