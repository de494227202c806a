import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { pathWithOnlyGit, proposing, pullRequest, runAction, withOldFault } from '../support/action';
import { folderWith, read, ROOT } from '../support/files';
import { must, run } from '../support/programs';
import { withRemote } from '../support/repository';
import { bareCheckout, env, expectWorking, install } from './support';

const { version } = JSON.parse(read(ROOT, 'package.json'));
const MAJOR = `v${version.split('.')[0]}`;
const EXECUTABLE = `rep132-${process.platform}-${process.arch}`;

/** Stands in for GitHub's gh: it copies the files that it is given to `assets`. */
function folderWithGh(assets) {
  const folder = folderWith({ gh: `#!/bin/sh\nfor each; do if [ -f "$each" ]; then cp "$each" ${assets}; fi; done\n` });
  chmodSync(join(folder, 'gh'), 0o755);
  return folder;
}

test("the workflow's steps publish an executable, a tarball and a built tag that all work", () => {
  const source = bareCheckout();
  source.git('tag', '-am', version, version);
  const remote = withRemote(source);
  const [job, assets] = [remote.clone('--branch', version), folderWith()];
  const jobEnv = { ...env, PATH: `${folderWithGh(assets)}:${env.PATH}`, GITHUB_REF_NAME: version };
  const { steps } = parse(read(ROOT, '.github/workflows/publish.yml')).jobs.publish;
  for (const step of steps) if (step.run) must('bash', ['-ec', step.run], { cwd: job.root, env: jobEnv });

  const main = source.git('rev-parse', 'HEAD');
  const built = remote.git('rev-parse', `v${version}`);
  expect(remote.git('rev-parse', 'main', `${version}^{}`, `${built}^`, MAJOR)).toBe(
    [main, main, main, built].join('\n'),
  );
  const added = remote.git('diff', '--name-only', main, built).split('\n');
  expect(added.filter((path) => !path.startsWith('dist/'))).toEqual([]);

  const publishAgain = (tag) => run('node', ['bin/build/publish-tags.js', tag], { cwd: job.root, env: jobEnv });
  expect(publishAgain('9.9.9')).toMatchObject({ status: 2, stderr: expect.stringContaining('package.json has') });
  for (const tag of [`${MAJOR}.999.0`, MAJOR]) remote.git('tag', '-f', tag, main);
  expect(publishAgain(version).status).toBe(0);
  expect(remote.git('rev-parse', MAJOR, `v${version}`)).toBe(`${main}\n${built}`);
  must('rm', ['-rf', job.root]);

  expect(readdirSync(assets).sort()).toEqual(['SHA256SUMS', EXECUTABLE, 'rep132.tgz']);
  must('sha256sum', ['-c', 'SHA256SUMS'], { cwd: assets });
  const onlyGit = { PATH: pathWithOnlyGit() };
  expectWorking([join(assets, EXECUTABLE)], onlyGit);
  expect(run(join(assets, EXECUTABLE), ['--notices'], { env: onlyGit })).toMatchObject({
    stdout: expect.stringContaining('Node.js is licensed'),
    stderr: '',
  });
  expectWorking([join(install(join(assets, 'rep132.tgz'), '-g'), 'bin/rep132')]);

  const { root } = remote.clone('--branch', `v${version}`);
  const request = pullRequest(withOldFault(), proposing(' * One'));
  expect(runAction(request, {}, root)).toMatchObject({ status: 1, outputs: { errors: '1' } });
  expect(existsSync(join(root, 'node_modules'))).toBe(false);
});
