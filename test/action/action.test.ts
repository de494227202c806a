import { join } from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { findCheckout } from '../../src/action/find-checkout';
import { readInputs } from '../../src/action/inputs';
import { runInEnvironment } from '../../src/host/environment';
import { giveAway, proposing, pullRequest, runAction, withOldFault } from '../support/action';
import { folderWith, read, ROOT } from '../support/files';
import { githubParser } from '../support/github-files';
import { SLOW } from '../support/slow';

test("GitHub's parser accepts action.yml, our own workflows, and those in the manual", SLOW, () => {
  const { errorsInAction, errorsInWorkflow } = githubParser();
  expect(errorsInAction(read(ROOT, 'action.yml'))).toEqual([]);
  expect(errorsInAction(read(ROOT, 'action.yml').replace('main:', 'mian:'))).not.toEqual([]);
  const examples = read(ROOT, 'docs/action.md').match(/(?<=^```yaml\n)on:[^`]*/gm);
  examples.push(read(ROOT, 'samples/release-pull-request.yml'), read(ROOT, 'samples/release-direct.yml'));
  const ours = ['publish', 'test'].map((name) => read(ROOT, `.github/workflows/${name}.yml`));
  for (const text of [...ours, ...examples]) {
    expect(errorsInWorkflow(text)).toEqual([]);
    expect(errorsInWorkflow(text.replace('steps:', 'stops:'))).not.toEqual([]);
  }
});

test("with only git on the PATH, in another user's checkout in a folder, annotates only what is new", SLOW, () => {
  const workspace = folderWith();
  const request = pullRequest(
    withOldFault(),
    proposing('* Add a filter', '', ':Tested: yes'),
    1,
    join(workspace, 'a/b'),
  );
  giveAway(workspace);
  const { status, stdout, outputs, summary } = runAction({ ...request, clone: { root: workspace } });
  expect(status).toBe(1);
  expect(stdout.match(/^::.*?::/gm)).toEqual([
    '::notice::',
    '::error file=sonar/CHANGELOG.rst,line=9,endLine=9,col=1,endColumn=13,title=no-field-list::',
  ]);
  expect(outputs).toEqual({
    errors: '1',
    warnings: '0',
    findings: '1',
    base: request.base,
    version: '',
    tag: '',
    released: '',
  });
  expect(summary).toMatch(/no-field-list[^]*sonar \(1.0.1-1\) UNRELEASED.*Add a filter/);
  expect(summary).not.toContain('lidar');
});

test.each([
  ['Fix a comment [skip changelog]', 0],
  ['Add a filter', 1],
])('with require-entry, a shallow clone fetches the commit "%s"', SLOW, (subject, status) => {
  const repo = withOldFault();
  repo.sh('git switch -qc work');
  repo.commit(subject, { 'sonar/code': '1' });
  repo.sh('git switch -q main');
  const request = pullRequest(repo, { 'README.md': 'More' }, 2, undefined, 'work');
  expect(runAction(request, { 'require-entry': 'true' }).status).toBe(status);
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
  const clone = withOldFault();
  clone.write(proposing(...text));
  const { stdout, summary } = runAction({ clone, name: 'workflow_dispatch', event: {} }, { since: 'HEAD' });
  expect(new Set(stdout.match(/^\s*::[\w-]+|##\[/gm))).toEqual(new Set(['::warning']));
  expect(summary).not.toContain('<img');
  expect(fromMarkdown(summary).children.map(({ type }) => type)).toEqual([
    'heading',
    'paragraph',
    'html',
    'heading',
    'html',
  ]);
});

test.each(['INPUT_REQUIRE-ENTRY', 'INPUT_REQUIRE_ENTRY'])('reads %s', (name) => {
  expect([{ [name]: 'true' }, {}].map((env) => readInputs(env).requireEntry)).toEqual([true, false]);
});

test('finds one checkout, and asks for `path` among several', () => {
  const cwd = folderWith({ 'src/a/.git/HEAD': '', 'src/a/vendor/.git': '', 'b/.git/HEAD': '', 'b/p/package.xml': '' });
  const find = (...paths) => runInEnvironment({ cwd, env: {} }, () => findCheckout(paths));
  expect(find('src')).toEqual({ root: join(cwd, 'src/a'), paths: ['src/a'] });
  expect(find('src/a/vendor', 'src/a').root).toBe(join(cwd, 'src/a'));
  expect(find('b/p')).toEqual({ root: join(cwd, 'b'), paths: ['b/p'] });
  expect(() => find('.')).toThrow('b, src/a. Name one in the input "path"');
});
