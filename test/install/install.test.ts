/** Installs the project as its users do, from a copy that has no dist/ and no node_modules/. */
import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { proposing, pullRequest, runAction, withOldFault } from '../support/action';
import { serveFolder } from '../support/file-server';
import { folderWith, read, release, ROOT, write } from '../support/files';
import { BIN, must, run, testWith } from '../support/programs';
import { bareCheckout, env, expectWorking, install, installNode } from './support';

const NODE_24 = '24.16.0';
const testOnOtherNode = testWith('micromamba');
const nodeOf = (version) => join(installNode(version), 'bin/node');

const USE = `
import { parseChangelog, RunError, type Release } from 'rep132';
import { check, type CheckResult } from 'rep132/commands';
const all: Release[] = parseChangelog(${JSON.stringify(release())}).releases;
const checked: Promise<CheckResult> = check(${JSON.stringify(join(ROOT, 'samples/rover'))});
const refused = check('nowhere').catch((error) => error instanceof RunError);
// @ts-expect-error: the options have types.
() => check('.', { strict: 'yes' });
Promise.all([checked, refused]).then(([{ changelogs }, isShared]) => console.log(all[0]?.version + ' ' + changelogs + ' ' + isShared));`;

test('from npm pack: the command runs, and both entries load with their types, by import and by require', () => {
  const { root } = bareCheckout();
  const tarball = join(root, must('npm', ['pack', '--silent'], { cwd: root, env }).trim());
  expectWorking([join(install(tarball, '-g'), 'bin/rep132')]);

  const cwd = write(install(tarball), { 'use.mts': USE, 'use.cts': USE });
  expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['rep132']);
  expect(readdirSync(join(cwd, 'node_modules/rep132/templates'))).toContain('debian.hbs');
  must(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', 'use.mts', 'use.cts'], { cwd });
  for (const file of ['use.mjs', 'use.cjs']) expect(must('node', [file], { cwd })).toBe('1.0.0 2 true\n');
});

test.each([
  [[], 'node_modules/.bin/rep132'],
  [['-g'], 'bin/rep132'],
])('from a git URL with %j', (flags, command) => {
  expectWorking([join(install(`git+file://${bareCheckout().root}`, ...flags), command)]);
});

test('a build adds the tools that node_modules lacks, and deletes nothing there', () => {
  const own = { 'node_modules/mine/index.js': 'mine', 'node_modules/@types/mine/index.d.ts': 'mine' };
  const root = write(bareCheckout().root, own);
  must('node', ['bin/build/setup.js'], { cwd: root, env });
  expect(Object.keys(own).map((path) => read(root, path))).toEqual(['mine', 'mine']);
  expectWorking([join(root, 'bin/rep132.js')]);
});

testOnOtherNode("the manual's lines for git and for the tarball work on npm 12", async () => {
  const PATH = `${install('npm@12')}/node_modules/.bin:${installNode(NODE_24)}/bin:${env.PATH}`;
  const own = { ...env, PATH, npm_config_noproxy: '127.0.0.1' };
  expect(must('npm', ['--version'], { env: own })).toMatch(/^12\./);
  const installBy = (written, source) => {
    const prefix = folderWith();
    const lines = read(ROOT, 'docs/installing.md').match(/^npm install .*/gm);
    const line = lines.find((each) => written.test(each)).replace(written, source);
    must('sh', ['-c', line], { cwd: prefix, env: { ...own, npm_config_prefix: prefix } });
    expectWorking([join(prefix, 'bin/rep132')], own);
    return join(prefix, 'lib/node_modules');
  };
  const cwd = installBy(/git\+https\S+/, `git+file://${bareCheckout().root}`);
  must('tar', ['czf', 'rep132.tgz', 'rep132'], { cwd });
  installBy(/https\S+\.tgz/, `${await serveFolder(cwd)}/rep132.tgz`);
});

for (const version of ['18.19.0', NODE_24])
  testOnOtherNode(`on Node ${version}, with the bytecode of another`, () => {
    const node = nodeOf(version);
    expect(must(node, ['--version'])).toMatch(`v${version}`);
    expect(run(node, [BIN, 'rules']).stderr).toBe('');
    expectWorking([node, BIN]);
  });

testOnOtherNode("on the Node 12 of Ubuntu 22.04, both launchers and the hook's install say which they need", () => {
  const node = nodeOf('12.22.6');
  for (const launcher of [BIN, join(ROOT, 'bin/launch.js'), join(ROOT, 'bin/build/setup.js')])
    expect(run(node, [launcher])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/18\.19 or later[^]*language_version/),
    });
});

testOnOtherNode('an unbuilt Action builds with the npm beside its Node, and installs only what that needs', () => {
  const [runner, { root }] = [installNode(NODE_24), bareCheckout()];
  const request = pullRequest(withOldFault(), proposing(' * One'));
  const job = Object.fromEntries(Object.entries(env).filter(([name]) => name !== 'PATH'));
  const act = () => runAction(request, {}, root, job, join(runner, 'bin/node'));

  const [npm, hiddenNpm] = [join(runner, 'lib/node_modules/npm'), join(runner, 'hidden-npm')];
  renameSync(npm, hiddenNpm);
  expect(act()).toMatchObject({ status: 2, stderr: expect.stringContaining('use a version tag') });

  renameSync(hiddenNpm, npm);
  expect(act()).toMatchObject({ status: 1, outputs: { errors: '1' } });
  const isInstalled = (name) => existsSync(join(root, 'node_modules', name));
  expect(['esbuild', 'typescript', 'vitest', 'eslint', 'power-assert'].filter(isInstalled)).toEqual(['esbuild']);
  expect(request.clone.git('status', '--porcelain')).toBe('');
});

testWith('pre-commit')('the hooks run with npm offline, and block a commit only for what it adds', () => {
  const hooks = bareCheckout();
  const config = `repos:\n- repo: ${hooks.root}\n  rev: ${hooks.git('rev-parse', 'HEAD')}\n  hooks: [{id: rep132-check}, {id: rep132-fix}]\n`;
  const repo = withOldFault();
  repo.commit('Use the hooks', { '.pre-commit-config.yaml': config });
  const online = { ...env, PRE_COMMIT_HOME: folderWith() };
  must('pre-commit', ['install', '--install-hooks'], { cwd: repo.root, env: online });

  const options = { cwd: repo.root, env: { ...online, npm_config_offline: 'true', npm_config_cache: folderWith() } };
  const commit = () => run('git', ['commit', '-qam', 'Change'], options);
  const byHand = (...args) => run('pre-commit', ['run', 'rep132-check', ...args], options);
  repo.write(proposing('* One'));
  repo.git('add', '-A');
  expect(byHand().status).toBe(0);
  expect(byHand('-a')).toMatchObject({ status: 1, stdout: expect.stringContaining('An old fault') });
  expect(commit().status).toBe(0);
  expect(byHand('--from-ref', 'HEAD^', '--to-ref', 'HEAD').status).toBe(0);

  must(process.execPath, [BIN, 'release', '--no-push', '-y'], options);
  expect(repo.git('show', '1.0.1:sonar/CHANGELOG.rst')).toContain('\n * An old fault');

  repo.write({ 'sonar/CHANGELOG.rst': repo.read('sonar/CHANGELOG.rst').replace('* One', ' * One') });
  const blocked = commit();
  expect(blocked).toMatchObject({ status: 1, stderr: expect.stringMatching(/no-block-quote[^]*files were modified/) });
  expect(blocked.stderr).not.toContain('An old fault');
  expect(commit().status).toBe(0);
});
