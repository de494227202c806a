/** Input that is built to be slow or large. The caps are far above what linear work needs, and far below quadratic. */
import { expect, test } from 'vitest';
import { folderWith, manifest, release } from '../support/files';
import { BIN, run } from '../support/programs';
import { repository } from '../support/repository';

const SIZE = Number(process.env.SIZE ?? 200_000);
const fill = (unit) => unit.repeat(Math.ceil(SIZE / unit.length));
const numbered = (make) => Array.from({ length: SIZE / make(1e5).length }, (_, index) => make(index)).join('');

function capped(cwd, ...args) {
  const { status, stderr } = run(process.execPath, ['--max-old-space-size=1024', BIN, ...args], {
    cwd,
    timeout: 60_000,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  expect(stderr.slice(-2000), args.join(' ')).not.toContain('bug in rep132');
  expect([0, 1], `${args.join(' ')}: ${stderr.slice(-500)}`).toContain(status);
  return stderr;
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
];
const BODIES = {
  ...Object.fromEntries(RUNS.map((unit) => [`a run of ${JSON.stringify(unit)}`, `* x${fill(unit)}x`])),
  'deep indentation': Array.from({ length: 700 }, (_, depth) => `${' '.repeat(depth)}x\n\n`).join(''),
  'deep bullets': `${fill('* ')}x`,
  'ragged lines': fill('* a\n   b\n c\nd\n'),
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

test.each(Object.keys(BODIES))('a changelog with %s', (name) => {
  const cwd = folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': release(BODIES[name]) });
  for (const command of ['check --fix -n', 'debian', 'rpm', 'render']) capped(cwd, ...command.split(' '));
});

test('nesting past the limit is refused with its line', () => {
  const cwd = folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': release(BODIES['deep bullets']) });
  expect(capped(cwd, 'debian')).toMatch(/^CHANGELOG.rst:3: error: .*nested more than 40 deep/);
});

const HEADS = { markdown: '## 1.0.0 - 2024-01-10\n\n', moin: '== 1.0.0 ==\n', debian: 'a (1.0.0-1) x; urgency=low\n' };

test.each([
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
])('an import with a run of %j', (unit) => {
  for (const [format, head] of Object.entries(HEADS))
    capped(folderWith({ file: `${head}${fill(unit)}x` }), 'import', 'file', '--from', format);
});

test('commit messages and manifests that are large', () => {
  const repo = repository();
  for (const unit of ['a/', '*', ' ', 'a-', 'a']) {
    repo.write({ message: `x${fill(unit)}x\n\nx${fill(unit)}x` });
    repo.git('add', 'message');
    repo.git('commit', '-q', '-F', 'message');
  }
  capped(repo.root, 'generate', '--full-messages');
  expect(repo.read().length).toBeGreaterThan(4 * SIZE);
  capped(
    folderWith({
      'package.xml': manifest().replace('</package>', `${fill('<maintainer>a</maintainer>\n')}</package>`),
    }),
    'check',
  );
});
