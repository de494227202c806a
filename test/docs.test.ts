import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { rulesPage } from '../src/check/manual';
import { configSchema } from '../src/config/schema';
import { toJson } from '../src/text/strings';
import { folderWith, read, ROOT } from './support/files';
import { BIN, must, rep132, run } from './support/programs';
import { repository, withRemote } from './support/repository';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksIn = (page, language) =>
  [...read(ROOT, page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

test('the generated docs are current ("npm run docs" writes them)', async () => {
  await expect(rulesPage()).toMatchFileSnapshot('../docs/rules.md');
  await expect(toJson(configSchema())).toMatchFileSnapshot('../docs/config.schema.json');
});

test.each(blocksIn('README.md', 'console').map((block) => /^\$ (.*)\n([^]*)/.exec(block).slice(1)))(
  'the README shows what "%s" prints',
  (command, output) => {
    expect(run('sh', ['-c', command], { cwd: ROOT }).stdout).toBe(output);
  },
);

test("the README's first command runs, on the input that it shows", () => {
  expect(
    must('sh', ['-c', blocksIn('README.md', 'sh')[0].split('\n')[0].replace('npm ci && ', '')], { cwd: ROOT }),
  ).toContain('(1.0.0-1)');
  expect(read(ROOT, 'samples/rover/sonar_driver/CHANGELOG.rst')).toContain(blocksIn('README.md', 'rst')[0]);
});

test("the README's steps make a release", () => {
  const repo = repository();
  const remote = withRemote(repo);
  repo.commit('Add one');
  must('bash', ['-ec', `rep132() { "$0" "$@"; }\n${blocksIn('README.md', 'sh')[1]}`, BIN], { cwd: repo.root });
  expect(remote.git('show', '1.1.0:CHANGELOG.rst')).toMatch(/1\.1\.0 \(.*\)\n-+\n\* Add one/);
});

test('the examples of the library and of a template run', () => {
  const cwd = folderWith({
    'use.js': blocksIn('docs/library.md', 'js')[0],
    'a.hbs': blocksIn('docs/templates.md', 'handlebars')[0],
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/rep132'));
  expect(must(process.execPath, ['use.js'], { cwd })).toMatch(/^3 rst-unknown-target\nsonar-driver \(1.0.0-1\)/);
  const program = `${blocksIn('docs/library.md', 'js')[1]}\nnextTag(process.argv[1]).then(console.log)`;
  expect(must(process.execPath, ['-e', program, repository().root], { cwd })).toBe('1.1.0\n');
  expect(rep132(cwd, ['render', join(ROOT, 'samples/rover'), '--template', 'a.hbs']).stdout).toContain(
    '1.2.0 of 2025-03-14',
  );
});

test('the help of every command has an example, and fits in 80 columns', () => {
  const names = rep132(ROOT, '--help').stdout.match(/(?<=^ {2})(?!help|rep132)[a-z]+(?= [[<])/gm);
  expect(names).toHaveLength(15);
  for (const name of names) {
    const help = rep132(ROOT, `${name} --help`).stdout;
    expect(help).toMatch(new RegExp(`Examples?:\\n  .*rep132 ${name}`));
    expect(help).not.toMatch(/^.{81}/m);
  }
});

test('links between pages lead somewhere, and the README lists every page', () => {
  for (const page of PAGES) {
    for (const [, target] of read(ROOT, page).matchAll(/\]\((?!https?:)([^)#]+)/g))
      expect(existsSync(join(ROOT, dirname(page), target)), target).toBe(true);
  }
  for (const page of PAGES.slice(1)) expect(read(ROOT, 'README.md')).toContain(`(${page})`);
});
