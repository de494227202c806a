/** Input that is built to be slow or large. The caps are far above what linear work needs, and far below quadratic. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, manifest, release, ROOT } from '../support/files';
import { run } from '../support/programs';
import { repository } from '../support/repository';

const SIZE = Number(process.env.SIZE ?? 200_000);
const fill = (unit) => unit.repeat(Math.ceil(SIZE / unit.length));
const numbered = (make) => Array.from({ length: SIZE / make(1e5).length }, (_, index) => make(index)).join('');

/** Runs commands of the built library. It prints, for each case, its messages, its CPU time and the peak of memory. */
const DRIVER = `
  const commands = require(${JSON.stringify(join(ROOT, 'dist/commands.js'))});
  const { InputError } = require(${JSON.stringify(join(ROOT, 'dist/index.js'))});
  (async () => {
    for (const [name, cwd, calls] of JSON.parse(process.argv[1])) {
      console.error('Now at: ' + name);
      const [start, said] = [process.cpuUsage(), []];
      for (const [command, options] of calls) {
        const { exitCode, messages, findings = [] } = await commands[command](cwd, options).catch((error) => {
          if (error instanceof InputError) return { exitCode: 1, messages: [error] };
          throw error;
        });
        if (exitCode > 1) throw new Error(JSON.stringify(messages));
        said.push(...messages.slice(0, 3), ...findings.filter(({ rule }) => rule === 'limit-exceeded').slice(0, 1));
      }
      const [seconds, megabytes] = [process.cpuUsage(start).user / 1e6, process.resourceUsage().maxRSS / 1024];
      console.log(JSON.stringify({ name, seconds, megabytes, said: said.map(({ line, message }) => line + ': ' + message) }));
    }
  })();`;

/** Each case is `[name, folder, calls]`. They share a process, since starting and warming up Node is most of their time. */
function capped(cases, flags = ['--max-old-space-size=600']) {
  const args = [...flags, '-e', DRIVER, JSON.stringify(cases)];
  const { status, stdout, stderr } = run(process.execPath, args, { timeout: 600_000 });
  expect(status, stderr.slice(-2000)).toBe(0);
  const results = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(results.filter(({ seconds }) => seconds < 30).map(({ name }) => name)).toEqual(cases.map(([name]) => name));
  return results;
}

const RUNS = [
  '*',
  ' *a',
  '`',
  ' `a',
  ' ``a',
  '|',
  ' |a',
  '_',
  'a_',
  ' a_',
  'a-',
  '<',
  ' `a <',
  '[',
  ' ',
  '\t*a',
  '\\',
  ':a',
  ' #',
  '%',
  ' http://',
  'closes: ',
  ' [a](http://',
  'a`b <http://c>`',
];
const BODIES = {
  ...Object.fromEntries(RUNS.map((unit) => [`a run of ${JSON.stringify(unit)}`, `* x${fill(unit)}x`])),
  'deep indentation': Array.from({ length: 700 }, (_, depth) => `${' '.repeat(depth)}x\n\n`).join(''),
  'deep bullets': `${fill('* ')}x`,
  'ragged lines': fill('* a\n   b\n c\nd\n'),
  'bad wraps': fill('* a\nb\n'),
  'headings that no fix may make': fill('\nv0.1.0 (2024-01-01)\n-------------------\n* *a\n'),
  'short blocks': fill('- a\n:b: c\n| d\n1. e\n'),
  'a long paragraph': fill('*a\n'),
  'lines that start with #': `* a\n${fill('  #1\n')}`,
  'sub-bullets': `* a\n${fill('  * b\n')}`,
  'table borders': fill('=== =\nx\n\n'),
  'growing table borders': Array.from({ length: 600 }, (_, width) => `= ${'='.repeat(width + 1)}\n\n`).join(''),
  'a wide table': `${fill('= ')}=\n${'a\n'.repeat(2000)}${fill('= ')}=`,
  subsections: numbered((index) => `\nS${index}\n~~~~~~~~\n`),
  'near misses': numbered((index) => `\n${index % 2 ? 'v' : ''}0.1.${index}\n-----------\n`),
  'one link name': numbered((index) => `* \`a <https://e.org/${index}>\`_\n`),
  'a chain of targets': `a0_\n\n${numbered((index) => `.. _a${index}: a${index + 1}_\n`)}`,
  'a chain of substitutions': `|a0|\n\n${numbered((index) => `.. |a${index}| replace:: |a${index + 1}| |a${index + 1}|\n`)}`,
  'a large substitution, used often': `${fill('|a| ')}\n\n.. |a| replace:: ${'x'.repeat(9000)}`,
  'a long address, used often': `${fill('a_ ')}\n\n.. _a: https://e.org/${'x'.repeat(9000)}`,
  'a target full of spaces': `.. _a${fill(' ')}b`,
  silences: fill('.. rep132-disable: no-table\n'),
};

const FIX = ['check', { fix: true, dryRun: true }];

test('changelogs of each shape are checked, fixed and converted', () => {
  const results = capped(
    Object.entries(BODIES).map(([name, body]) => [
      name,
      folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': release(body) }),
      [FIX, ['debian'], ['rpm'], ['render']],
    ]),
  );
  const { said } = results.find(({ name }) => name === 'deep bullets');
  expect(said.filter((message) => /^3: .*nested more than 40 deep.*\[limit-exceeded\]/.test(message))).toHaveLength(3);
});

test.each([
  ['stray backquotes', ' `a', undefined],
  ['tabs', `${'\t'.repeat(50)}a\n`, undefined],
  ['lines', 'a\n', /more than 400000 lines/],
  ['inline markup', 'a_ ', /more than 200000 blocks/],
  ['nested bullets', '* * * * * * * * a\n', /more than 200000 blocks/],
  ['titles', '\n0.1.0\n----\n', /more than 200000 blocks/],
])('a file of the largest size that is all %s stays within its memory', (_, unit, refusal) => {
  const cwd = folderWith({ 'CHANGELOG.rst': release(unit.repeat(4_000_000 / unit.length)) });
  const [{ said, megabytes }] = capped([[unit, cwd, [FIX]]], []);
  expect(megabytes).toBeLessThan(600);
  expect(said).toEqual(refusal ? [expect.stringMatching(refusal)] : []);
});

const HEADS = { markdown: '## 1.0.0 - 2024-01-10\n\n', moin: '== 1.0.0 ==\n', debian: 'a (1.0.0-1) x; urgency=low\n' };

const IMPORT_RUNS = [
  '*a ',
  '*a\n* [',
  '[',
  '[a](',
  '<',
  '`',
  '> ',
  '- ',
  '- a\n',
  '\n\n  - a',
  ' ',
  '[[',
  "'''",
  '{{{',
  '<<A(',
  '= ',
  '#1/',
  '1.',
  '\n### a',
];

test('imports of each shape', () => {
  const formats = Object.keys(HEADS);
  const filesOf = (unit) => Object.fromEntries(formats.map((from) => [`${from}/file`, `${HEADS[from]}${fill(unit)}x`]));
  const calls = formats.map((from) => ['import', { path: `${from}/file`, from }]);
  capped(IMPORT_RUNS.map((unit) => [JSON.stringify(unit), folderWith(filesOf(unit)), calls]));
});

test('commit messages and manifests that are large', () => {
  const repo = repository();
  for (const unit of ['a/', '*', ' ', 'a-', 'a']) {
    repo.write({ message: `x${fill(unit)}x\n\nx${fill(unit)}x` });
    repo.git('add', 'message');
    repo.git('commit', '-q', '-F', 'message');
  }
  const crowded = manifest().replace('</package>', `${fill('<maintainer>a</maintainer>\n')}</package>`);
  capped([
    ['messages', repo.root, [['generate', { fullMessages: true }]]],
    ['maintainers', folderWith({ 'package.xml': crowded }), [['check']]],
  ]);
  expect(repo.read().length).toBeGreaterThan(4 * SIZE);
});
