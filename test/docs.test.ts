/** Holds the manual to the source. test/slow/manual.test.ts runs its examples. */
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { rulesPage } from '../src/check/manual';
import { configSchema, parseConfig } from '../src/config/schema';
import { GUARDS } from '../src/release/guards/registry';
import { toJson } from '../src/text/strings';
import { folderWith, read, ROOT } from './support/files';
import { blocksIn, PAGES } from './support/manual';
import { must, rep132 } from './support/programs';
import { repository } from './support/repository';
import { SLOW } from './support/slow';

const withoutBlocks = (text) => text.replace(/^```[^]*?^```$/gm, '');

/** The texts in backquotes in the first column of a page's tables. */
function firstColumnOf(page) {
  const cells = read(ROOT, page).match(/(?<=^\| )[^|]+/gm);
  return cells.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, text]) => text));
}

function readSources(folder) {
  const paths = readdirSync(join(ROOT, folder), { recursive: true }).filter((path) => path.endsWith('.ts'));
  return paths.map((path) => read(ROOT, folder, path)).join('\n');
}

const GUARD_TABLE = /(?<=^\| id \| cause, and what to do \|\n\| --- \| --- \|\n)(?:\|.*\n)*/m;

function troubleshootingPage() {
  const rows = GUARDS.map(({ id, help }) => `| \`${id}\` | ${help} |\n`).sort();
  const page = read(ROOT, 'docs/troubleshooting.md');
  expect(page).toMatch(GUARD_TABLE);
  return page.replace(GUARD_TABLE, () => rows.join(''));
}

test('the generated docs are current ("npm run docs" writes them)', async () => {
  await expect(rulesPage()).toMatchFileSnapshot('../docs/rules.md');
  await expect(troubleshootingPage()).toMatchFileSnapshot('../docs/troubleshooting.md');
  await expect(toJson(configSchema())).toMatchFileSnapshot('../docs/config.schema.json');
});

test("the README's first command runs", SLOW, () => {
  const [line] = blocksIn('README.md', 'sh')[0].split('\n');
  expect(must('sh', ['-c', line.replace('npm ci && ', '')], { cwd: ROOT })).toContain('(1.0.0-1)');
});

test('the examples of the library run, and the template is the sample', SLOW, () => {
  const [convert, nextTag] = blocksIn('docs/library.md', 'js');
  const cwd = folderWith({ 'use.js': convert });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/rep132'));
  expect(must(process.execPath, ['use.js'], { cwd }).trim()).toBe(blocksIn('docs/library.md', 'text')[0].trim());
  const program = `${nextTag}\nnextTag(process.argv[1]).then(console.log)`;
  expect(must(process.execPath, ['-e', program, repository().root], { cwd })).toBe('1.1.0\n');
  expect(blocksIn('docs/templates.md', 'handlebars')).toEqual([read(ROOT, 'samples/releases.hbs')]);
});

test(
  'the help of every command has an example, fits in 80 columns, and has the options that the manual gives it',
  SLOW,
  () => {
    const names = rep132(ROOT, '--help').stdout.match(/(?<=^ {2})(?!help|rep132)[a-z-]+(?= [[<])/gm);
    expect(names).toHaveLength(16);
    expect(firstColumnOf('docs/commands.md')).toEqual(expect.arrayContaining(names));
    const manual = PAGES.map((page) => read(ROOT, page)).join('\n');
    for (const name of names) {
      const help = rep132(ROOT, `${name} --help`).stdout;
      expect(help).toMatch(new RegExp(`Examples?:\\n  .*rep132 ${name}`));
      expect(help).not.toMatch(/^.{81}/m);
      const uses = manual.match(new RegExp(`(?<=rep132 |\`)${name} [^\`"#&|\\n]*`, 'g')) ?? [];
      const options = uses.join(' ').match(/--[a-z-]+/g) ?? [];
      expect(help.match(/--[a-z-]+/g), name).toEqual(expect.arrayContaining([...new Set(options)]));
    }
  },
);

test('links lead to a file and a heading that exist, and the README lists every page', () => {
  const toAnchor = (heading) => heading.toLowerCase().replace(/[^\w -]/g, '');
  const anchorsOf = (path) =>
    withoutBlocks(read(path))
      .match(/(?<=^#+ ).*/gm)
      .map((heading) => toAnchor(heading).replaceAll(' ', '-'));
  for (const page of PAGES) {
    const text = withoutBlocks(read(ROOT, page));
    for (const [link, file, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      expect(existsSync(path), `${page} ${link}`).toBe(true);
      if (anchor) expect.soft(anchorsOf(path), `${page} ${link}`).toContain(anchor);
    }
  }
  for (const page of PAGES.slice(1)) expect(read(ROOT, 'README.md')).toContain(`(${page})`);
});

test('docs/config.md has exactly the keys of the schema, and each example of a config is valid', () => {
  const keysOf = (schema, prefix = '') =>
    Object.entries(schema.properties ?? {}).flatMap(([key, value]) =>
      value.properties
        ? keysOf(value, `${prefix}${key}.`)
        : [prefix + key, ...keysOf(value.items ?? {}, `${prefix}${key}[].`)],
    );
  expect(firstColumnOf('docs/config.md').sort()).toEqual(keysOf(configSchema()).sort());
  for (const page of ['docs/config.md', 'docs/versions.md'])
    expect(parseConfig(blocksIn(page, 'json')[0]).release).not.toEqual({});
});

test('the other tables of docs/troubleshooting.md quote real messages', () => {
  // The name of the git command is put into these by the code.
  const quotes = firstColumnOf('docs/troubleshooting.md').filter((text) => !/^git \w+ failed$/.test(text));
  const source = readSources('src');
  expect(quotes.filter((text) => !source.includes(text))).toEqual([]);
});
