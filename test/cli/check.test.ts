import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { textReport } from '../../src/check/reporters/text';
import { add, check } from '../../src/commands';
import { columnWidth } from '../../src/text/width';
import { folderWith, manifest, read, release, ROOT, section } from '../support/files';
import { ENV, must, rep132 } from '../support/programs';
import { call, changelog, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const withText = (text, files = {}) => folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': text, ...files });

const checked = (cwd, options) => check(cwd, { env: ENV, ...options });
const places = async (cwd, options) =>
  (await checked(cwd, options)).findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);

describe('reporting', () => {
  test('a clean workspace prints no finding', SLOW, () => {
    expect(rep132(ROOT, 'check samples/rover')).toEqual({
      status: 0,
      stdout: '',
      stderr: 'Checked 2 changelogs: nothing to report.\n',
    });
  });

  test('errors fail, and warnings only with --strict', async () => {
    const cwd = withText(release('* gain_'));
    expect([
      (await checked(cwd)).exitCode,
      rep132(cwd, 'check --strict').status,
      (await checked(withText(release(' * a')))).exitCode,
    ]).toEqual([0, 1, 1]);
  });

  test('text has the line and a caret, and colour only where it is wanted', SLOW, () => {
    const cwd = withText(release('* 速 gain_'));
    expect(rep132(cwd, 'check').stdout).toMatch(
      /^CHANGELOG.rst:3:5: warning: .* \[rst-unknown-target\]\n {4}3 \| \* 速 gain_\n {6}\| {6}\^{5}\n$/,
    );
    expect(rep132(cwd, 'check', { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[33m');
    expect(rep132(cwd, 'check', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).not.toContain('\x1b');
  });

  test('--quiet prints only errors, and a summary only when the check fails', SLOW, () => {
    const warned = withText(release('* gain_'));
    expect(rep132(warned, 'check --quiet')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(rep132(warned, 'check -q --strict')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('1 warning'),
    });
    const { stdout, stderr } = rep132(withText(release(' * gain_')), 'check --quiet');
    expect(stdout.match(/\[[a-z-]+\]/g)).toEqual(['[no-block-quote]']);
    expect(stderr).toContain('"rep132 rules no-block-quote"');
  });

  test('a diff is in colour only where that is wanted', SLOW, () => {
    const cwd = withText(`${section('Forthcoming', ' * a')}\n${release()}`);
    const env = { FORCE_COLOR: '1' };
    expect(rep132(cwd, 'check --fix -n', { env }).stdout).toContain('\x1b[31m- * a\x1b[39m\n\x1b[32m+* a\x1b[39m\n');
    expect(rep132(cwd, 'check --fix -n --no-color', { env }).stdout).not.toContain('\x1b');
    expect(rep132(cwd, 'add More -n', { env }).stdout).toContain('\x1b[32m+');
    expect(rep132(cwd, 'add More -n --no-color', { env }).stdout).not.toContain('\x1b');
  });

  test('text fits the width of a terminal, with the carets below the problem', async () => {
    const cwd = withText(release(`* ${'速い word '.repeat(20)}gain_ ${'word '.repeat(20)}`));
    const lines = textReport((await checked(cwd)).findings, { color: false, fold: true, width: 60 }).split('\n');
    expect(lines.filter((line) => columnWidth(line) > 60)).toEqual([]);
    const [excerpt, carets] = lines.slice(-3);
    expect(carets.indexOf('^^^^^')).toBe(columnWidth(excerpt.split('gain_')[0]));
  });

  test('text folds repeats', SLOW, async () => {
    const cwd = withText(release(...Array(6).fill('* gain_')));
    expect(textReport((await checked(cwd)).findings, { color: false, fold: true })).toContain(
      '3 more of [rst-unknown-target], at line 6, 7, 8',
    );
    expect(rep132(cwd, 'check --no-fold').stdout.match(/warning:/g)).toHaveLength(6);
  });

  test('text gives each info rule one line for the run, and puts the errors last', async () => {
    const text = release('* a', '  * b', '', ' quoted', '', '* gain_', '  * c');
    const cwd = folderWith({
      'a/CHANGELOG.rst': text,
      'b/CHANGELOG.rst': text,
      '.rep132.json': '{"rules": {"sub-bullet-spacing": "info"}}',
    });
    const { findings } = await checked(cwd, { paths: ['a', 'b'] });
    const heads = (fold) => textReport(findings, { color: false, fold }).match(/^\S.*/gm);
    const severities = (lines) => lines.map((line) => line.split(' ')[1][0]).join('');
    const folded = heads(true);
    expect(folded[0]).toMatch(
      /^a\/CHANGELOG.rst:4:3: info: .*\(4 in 2 files; --no-fold lists them\) \[sub-bullet-spacing\]$/,
    );
    expect([severities(folded), severities(heads(false))]).toEqual(['iwwee', 'iiiiwwee']);
  });

  test('annotations and SARIF name the place', SLOW, () => {
    const cwd = folderWith({ 'a, b/package.xml': manifest(), 'a, b/CHANGELOG.rst': release('* |5% ##[error]|') });
    expect(rep132(cwd, 'check --format github').stdout).toMatch(
      /^::warning file=a%2C b\/CHANGELOG.rst,line=3,endLine=3,col=3,endColumn=17,title=rst-undefined-substitution::"\|5%25 ## \[error\]\|".*\n$/,
    );
    const {
      version,
      runs: [{ tool, results }],
    } = JSON.parse(rep132(cwd, 'check --format sarif').stdout);
    expect(version).toBe('2.1.0');
    expect(tool.driver.rules.map(({ id }) => id)).toContain(results[0].ruleId);
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'a%2C%20b/CHANGELOG.rst' },
      region: { startLine: 3, startColumn: 3, endLine: 3, endColumn: 17 },
    });
  });

  test('reads standard input', () => {
    expect(rep132(ROOT, 'check -', { input: release(' * a') })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('<stdin>:3:2: error'),
    });
  });

  test('rules lists and explains', SLOW, () => {
    expect(rep132(ROOT, 'rules').stdout).toMatch(/^no-table +error +A table in a release$/m);
    expect(rep132(ROOT, 'rules no-table').stdout).toMatch(/REP 132 forbids it[^]*Wrong:[^]*Right:/);
    expect(rep132(ROOT, 'rules nope').status).toBe(2);
  });
});

describe('config', () => {
  const validate = (config) => new Ajv().validate(JSON.parse(read(ROOT, 'docs/config.schema.json')), config);

  test('sets severities and ignores paths', async () => {
    const config = { rules: { 'no-block-quote': 'info' }, ignore: ['vendor/'] };
    const faulty = { sections: [release(' * a')] };
    const cwd = folderWith({
      '.rep132.json': JSON.stringify(config),
      ...packageFiles('own', faulty),
      ...packageFiles('vendor/x', faulty),
    });
    expect(validate(config)).toBe(true);
    expect(await places(cwd)).toEqual(['own/CHANGELOG.rst:7 no-block-quote']);
    expect((await checked(join(cwd, 'own'), { strict: true })).exitCode).toBe(0);
  });

  test.each([{ rules: { nope: 'off' } }, { rules: { 'no-table': 'loud' } }, { ignore: 'a' }, { rule: {} }])(
    'the command and the schema both refuse %j',
    async (config) => {
      expect(validate(config)).toBe(false);
      const refusal = checked(withText(release(), { '.rep132.json': JSON.stringify(config) }));
      await expect(refusal).rejects.toMatchObject({ name: 'RunError', file: '.rep132.json' });
    },
  );
});

describe('--fix', () => {
  test('keeps the encoding, and a dry run gives a diff that git applies', SLOW, () => {
    const saved = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const cwd = withText(saved(release(' * é')));
    expect(rep132(cwd, 'check --fix').stdout).toMatch(/^[^\n]*UTF-16[^\n]*\[file-encoding\]\n(?: .*\n)*$/);
    expect(readFileSync(join(cwd, 'CHANGELOG.rst'))).toEqual(saved(release('* é')));

    const plain = withText(release(' * a'));
    const { stdout } = rep132(plain, 'check --fix --dry-run');
    expect(read(plain, 'CHANGELOG.rst')).toBe(release(' * a'));
    must('git', ['apply'], { cwd: plain, input: stdout });
    expect(read(plain, 'CHANGELOG.rst')).toBe(release('* a'));
  });

  test('does not rewrite a link out of the repository', () => {
    const outside = withText(release(' * a'));
    const { root } = repository({ 'package.xml': manifest() });
    symlinkSync(join(outside, 'CHANGELOG.rst'), join(root, 'CHANGELOG.rst'));
    expect(rep132(root, 'check --fix')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('link out of the repository'),
    });
    expect(read(outside, 'CHANGELOG.rst')).toBe(release(' * a'));
  });
});

describe('--since', () => {
  const old = section('1.0.0 (10 Jan 2024)', '* gain_', '', ' quoted');
  const start = () => repository(packageFiles('sonar', { sections: [old] }));

  test('reports only the new one of two equal lines, though the old one moved', SLOW, async () => {
    const repo = start();
    repo.write({ 'sonar/CHANGELOG.rst': changelog('sonar', section('Forthcoming', '* gain_'), old) });
    expect(await places(repo.root, { since: 'HEAD' })).toEqual(['sonar/CHANGELOG.rst:7 rst-unknown-target']);
  });

  test('follows a package that moved, committed or not', SLOW, async () => {
    const repo = start();
    must('mv', ['sonar', 'drivers'], { cwd: repo.root });
    expect(await places(repo.root, { since: 'HEAD' })).toEqual([]);
    repo.commit('Move', {});
    expect(await places(repo.root, { since: 'HEAD^' })).toEqual([]);
  });

  test('does not blame a branch for what happened on the other', SLOW, async () => {
    const repo = start();
    repo.git('branch', 'topic');
    repo.commit(
      'Release',
      packageFiles('sonar', { version: '1.0.1', sections: [section('1.0.1 (2024-02-01)'), release('* gain')] }),
    );
    repo.git('switch', '-q', 'topic');
    expect(await places(repo.root, { since: 'main' })).toEqual([]);
  });

  test('takes a fix of markup or of the spelling of a date for no edit of a release', SLOW, async () => {
    const repo = start();
    await checked(repo.root, { fix: true });
    expect(repo.git('diff')).not.toBe('');
    expect(await places(repo.root, { since: 'HEAD' })).toEqual([]);
  });

  test('--require-entry asks only the packages that changed', SLOW, async () => {
    const repo = repository({ ...packageFiles('lidar'), ...packageFiles('sonar') });
    repo.commit('Work', { 'sonar/a.py': '', 'README.md': '' });
    expect(await places(repo.root, { since: 'HEAD^', requireEntry: true })).toEqual([
      'sonar/CHANGELOG.rst:5 entry-required',
    ]);
    await call(repo, add, { text: 'Work', path: 'sonar' });
    expect(await places(repo.root, { since: 'HEAD^', requireEntry: true })).toEqual([]);
  });

  test('leaves a submodule to its own repository', SLOW, async () => {
    const repo = start();
    repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', start().root, 'vendor');
    expect(await checked(repo.root, { since: repo.commit('Add it', {}) })).toMatchObject({ exitCode: 0, findings: [] });
  });

  test('names a revision that does not exist', () => {
    expect(start().run('check --since nope')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('commit "nope"'),
    });
  });
});

test('--fix makes no release that is ahead of package.xml', async () => {
  const cwd = folderWith({
    'package.xml': manifest(),
    'CHANGELOG.rst': `${section('v2.0.0 (2024-02-01)')}\n${release()}`,
  });
  await checked(cwd, { fix: true });
  expect(read(cwd, 'CHANGELOG.rst')).toMatch(/^v2\.0\.0/);
});
