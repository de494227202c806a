/** Installs the project as its users do, from a copy that has no dist/ and no node_modules/. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pullRequest, runAction } from '../support/action';
import { folderWith, read, release, ROOT } from '../support/files';
import { must, run, testWith } from '../support/programs';
import { packageFiles, repository } from '../support/repository';

const SAMPLE = join(ROOT, 'samples/rover/sonar_driver');
/** The machine's own way to the registry, without the settings of the npm that runs these tests. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache)$)|^NODE_ENV$/.test(name)),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules/.bin'))
  .join(':');

function bareCheckout() {
  const repo = repository({ placeholder: '' }, '');
  const files = must('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  must('xargs', ['-0', 'cp', '--parents', '-t', repo.root], { cwd: ROOT, input: files });
  repo.commit('Copy', {});
  return repo;
}

function expectWorking(command, ...first) {
  expect(must(command, [...first, 'debian', SAMPLE])).toContain('sonar-driver (1.2.0-1)');
  expect(must(command, [...first, 'import', join(ROOT, 'samples/import/CHANGELOG.md'), '-o', '-'])).toContain(
    'Forthcoming',
  );
  expect(must(command, [...first, 'check', '--fix', '-n', 'samples/faulty'], { cwd: ROOT })).toContain(
    '+* Fix the drift',
  );
  expect(must(command, [...first, 'render', SAMPLE, '--template', join(ROOT, 'templates/html.hbs')])).toBe(
    must(command, [...first, 'render', SAMPLE, '--format', 'html']),
  );
}

function install(source, ...flags) {
  const cwd = folderWith({ 'package.json': '{}' });
  must('npm', ['install', '--no-audit', '--no-fund', '--prefix', cwd, ...flags, source], { cwd, env });
  return cwd;
}

test('from npm pack: the command runs, and the library imports with its types', () => {
  const { root } = bareCheckout();
  const tarball = join(root, must('npm', ['pack', '--silent'], { cwd: root, env }).trim());
  expectWorking(join(install(tarball, '-g'), 'bin/rep132'));

  const cwd = install(tarball);
  expectWorking(join(cwd, 'node_modules/.bin/rep132'));
  expect(readdirSync(join(cwd, 'node_modules/rep132/templates'))).toContain('debian.hbs');
  expect(read(cwd, 'node_modules/rep132/dist/THIRD-PARTY-NOTICES.txt')).toMatch(/^restructured 0\.0\.11$/m);
  const use = `import { parseChangelog, type Release } from 'rep132';\nconst all: Release[] = parseChangelog(${JSON.stringify(release())}).releases;\nconsole.log(all[0]?.version);`;
  must('sh', ['-c', 'cat > use.mts'], { cwd, input: use });
  must(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--module', 'nodenext', 'use.mts'], { cwd });
  expect(must('node', ['use.mjs'], { cwd })).toBe('1.0.0\n');
});

test.each([
  [[], 'node_modules/.bin/rep132'],
  [['-g'], 'bin/rep132'],
])('from a git URL with %j', (flags, command) => {
  expectWorking(join(install(`git+file://${bareCheckout().root}`, ...flags), command));
});

test.each(['18.19.1', '24'])('on Node %s', (version) => {
  const cwd = install(`node@${version}`);
  const node = join(cwd, 'node_modules/node/bin/node');
  expect(must(node, ['--version'])).toMatch(`v${version}`);
  const bin = join(ROOT, 'bin/rep132.js');
  expectWorking(node, bin);
  const repo = repository();
  repo.commit('Add one');
  must(node, [bin, 'generate'], { cwd: repo.root });
  repo.commit('Changelog', {});
  must(node, [bin, 'release', '--no-push'], { cwd: repo.root });
  expect(repo.git('tag', '--points-at', 'HEAD')).toBe('1.0.1');
});

test('the Action builds itself in its own folder', () => {
  const request = pullRequest(
    repository(packageFiles('sonar')),
    packageFiles('sonar', { sections: [release('* First release', '', ':a: b')] }),
  );
  expect(runAction(request, {}, bareCheckout().root, env)).toMatchObject({ status: 1, outputs: { errors: '1' } });
  expect(request.clone.git('status', '--porcelain')).toBe('');
});

testWith('pre-commit')('the pre-commit hooks check and fix', () => {
  const hooks = bareCheckout();
  const config = `repos:\n- repo: ${hooks.root}\n  rev: ${hooks.git('rev-parse', 'HEAD')}\n  hooks: [{id: rep132-check}, {id: rep132-fix}]\n`;
  const repo = repository({
    ...packageFiles('sonar', { sections: [release(' * One')] }),
    '.pre-commit-config.yaml': config,
  });
  const options = { cwd: repo.root, env: { ...env, PRE_COMMIT_HOME: folderWith() } };
  const hook = (id) => run('pre-commit', ['run', id, '--all-files'], options);
  expect(hook('rep132-check')).toMatchObject({ status: 1, stdout: expect.stringContaining('no-block-quote') });
  expect(hook('rep132-fix').stdout).toContain('files were modified by this hook');
  expect(repo.read('sonar/CHANGELOG.rst')).toContain('-\n* One');
  expect(hook('rep132-check').status).toBe(0);
});
