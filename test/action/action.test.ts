import { buildSync } from 'esbuild';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pullRequest, runAction } from '../support/action';
import { folderWith, read, release, ROOT, section } from '../support/files';
import { changelog, packageFiles, repository } from '../support/repository';

const OLD = release(' * An old fault');
const start = () => repository({ ...packageFiles('lidar'), ...packageFiles('sonar', { sections: [OLD] }) });
const proposing = (...lines) => ({ 'sonar/CHANGELOG.rst': changelog('sonar', section('Forthcoming', ...lines), OLD) });

test("GitHub's parser accepts action.yml", () => {
  // Its package imports JSON in a way that Node does not take, so it is bundled first.
  const outfile = join(folderWith(), 'parser.cjs');
  const contents = "export { parseAction } from '@actions/workflow-parser/actions/action-parser'";
  buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', outfile, logLevel: 'error' });
  const { parseAction } = createRequire(import.meta.url)(outfile);
  const silent = { error() {}, info() {}, verbose() {} };
  const errorsIn = (content) => parseAction({ name: 'action.yml', content }, silent).context.errors.getErrors();
  expect(errorsIn(read(ROOT, 'action.yml'))).toEqual([]);
  expect(errorsIn(read(ROOT, 'action.yml').replace('main:', 'mian:'))).not.toEqual([]);
});

test.each([1, 2])('at fetch depth %i, annotates only what is new, and previews the entry', (depth) => {
  const request = pullRequest(start(), proposing('* Add a filter', '', ':Tested: yes'), depth);
  const { status, stdout, outputs, summary } = runAction(request);
  expect(status).toBe(1);
  expect(stdout.match(/^::.*?::/gm)).toEqual([
    '::error file=sonar/CHANGELOG.rst,line=9,endLine=9,col=1,endColumn=13,title=no-field-list::',
  ]);
  expect(outputs).toEqual({ errors: '1', warnings: '0', findings: '1', base: request.base, version: '', tag: '' });
  expect(summary).toMatch(/no-field-list[^]*sonar \(1.0.1-1\) UNRELEASED.*Add a filter/);
  expect(summary).not.toContain('lidar');
});

test('takes its inputs', () => {
  const request = pullRequest(start(), proposing('* gain_'));
  const statusWith = (inputs) => runAction(request, inputs).status;
  expect(
    [{}, { strict: 'true' }, { since: 'none' }, { since: 'none', path: 'lidar' }, { strict: 'maybe' }].map(statusWith),
  ).toEqual([0, 1, 1, 0, 2]);
  expect(
    runAction(pullRequest(start(), { 'sonar/a.py': '' }), { 'require-entry': 'true' }).stdout.match(
      /file=\w+|entry-required/g,
    ),
  ).toEqual(['file=sonar', 'entry-required']);
});

test('stays within the limit on annotations, and lists all in the summary', () => {
  const { stdout, summary } = runAction(pullRequest(start(), proposing(...Array(25).fill('* gain_'))));
  expect([stdout.match(/^::warning/gm).length, summary.match(/rst-unknown-target/g).length]).toEqual([10, 25]);
});

test('text from a changelog becomes no command and no markup', () => {
  const text = [
    '* |</code><img src=x> ##[error]x [a](https://e.org)|',
    '  ::set-output name=a::b',
    '',
    '  </pre>',
    '',
    '  # Heading',
  ];
  const { stdout, summary } = runAction(pullRequest(start(), proposing(...text)));
  expect(stdout.match(/^\s*::[\w-]+|##\[/gm)).toEqual(['::warning']);
  expect(summary).not.toContain('<img');
  expect(fromMarkdown(summary).children.map(({ type }) => type)).toEqual([
    'heading',
    'paragraph',
    'html',
    'heading',
    'html',
  ]);
});

test.each([(secret) => secret, () => '../.git/config'])('does not quote what a link leads to, case %#', (target) => {
  const request = pullRequest(start(), { 'sonar/a.py': '' });
  const path = join(request.clone.root, 'sonar/CHANGELOG.rst');
  rmSync(path);
  symlinkSync(target(join(folderWith({ secret: release('* swordfish_') }), 'secret')), path);
  const { status, stdout, summary } = runAction(request);
  expect([status, stdout]).toEqual([1, expect.stringContaining('link out of the repository')]);
  expect(stdout + summary).not.toContain('swordfish');
});

test('says what to do when the base cannot be fetched', () => {
  const request = pullRequest(start(), proposing('* One'));
  request.clone.git('remote', 'remove', 'origin');
  expect(runAction(request)).toMatchObject({ status: 2, stdout: expect.stringContaining('fetch-depth: 2') });
});

test('on a push, compares with the commit before it', () => {
  const repo = start();
  const before = repo.git('rev-parse', 'HEAD');
  repo.commit('Push', proposing('* One'));
  expect(runAction({ clone: repo.clone('--depth=1'), name: 'push', event: { before } })).toMatchObject({
    status: 0,
    outputs: { base: before },
  });
});
