import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, ROOT } from '../support/files';
import { must } from '../support/programs';
import { repository } from '../support/repository';

const SAMPLE = join(ROOT, 'samples/rover/sonar_driver');

/** The machine's own way to the registry, without the settings of the npm that runs these tests. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache)$)|^NODE_ENV$|^GITHUB_/.test(name)),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules/.bin'))
  .join(':');

/** A copy of the project that has no dist/ and no node_modules/. */
export function bareCheckout() {
  const repo = repository({ placeholder: '' }, '');
  const files = must('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  must('xargs', ['-0', 'cp', '--parents', '-t', repo.root], { cwd: ROOT, input: files });
  repo.commit('Copy', {});
  return repo;
}

export function install(...args) {
  const cwd = folderWith({ 'package.json': '{}' });
  must('npm', ['install', '--no-audit', '--no-fund', '--prefix', cwd, ...args], { cwd, env });
  return cwd;
}

/** Installs conda-forge's builds of programs, and returns the folder that has their bin/ and lib/. */
export function installFromConda(...packages) {
  const prefix = join(folderWith(), 'programs');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  must('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, ...packages], { env });
  return prefix;
}

export function installNode(version) {
  return installFromConda(`nodejs=${version}`);
}

/** Runs what needs each bundle and each template, then makes a release. */
export function expectWorking([command, ...first], ownEnv = {}) {
  const say = (args, cwd = folderWith()) => must(command, [...first, ...args], { cwd, env: ownEnv });
  expect(say(['debian', SAMPLE])).toContain('sonar-driver (1.2.0-1)');
  expect(say(['rpm', SAMPLE])).toContain('%changelog');
  for (const format of ['markdown', 'text']) expect(say(['render', SAMPLE, '--format', format])).toContain('Jazzy');
  expect(say(['render', SAMPLE, '--template', join(ROOT, 'templates/html.hbs')])).toBe(
    say(['render', SAMPLE, '--format', 'html']),
  );
  expect(say(['import', join(ROOT, 'samples/import/CHANGELOG.md'), '-o', '-'])).toContain('Forthcoming');
  expect(say(['check', '--fix', '-n', 'samples/faulty'], ROOT)).toContain('+* Fix the drift');
  expect(say(['--notices'])).toMatch(/^restructured 0\.0\.11$/m);

  const repo = repository();
  const pyproject = '[project]\nname = "sonar"\nversion = "1.0.0"\n';
  repo.commit('Add one', { '.rep132.json': '{"ignore": ["vendor/**"]}', 'pyproject.toml': pyproject });
  say(['generate'], repo.root);
  repo.commit('Changelog', {});
  say(['release', '--no-push'], repo.root);
  expect(repo.git('tag', '--points-at', 'HEAD')).toBe('1.0.1');
  expect(repo.read('pyproject.toml')).toContain('1.0.1');
}
