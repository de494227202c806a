/** We run on the git of Ubuntu 20.04. */
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { debian, release, status, version } from '../../src/commands';
import { folderWith, read, ROOT, section } from '../support/files';
import { ENV, must } from '../support/programs';
import { ready } from '../support/releasing';
import { call, packageFiles, repository } from '../support/repository';

/** Before you add an option, look it up in the manual of git 2.25, for the command that gets it. */
const OPTIONS_OF_GIT_2_25 = `
  absolute-git-dir all always annotate atomic batch batch-all-objects batch-check buffer cached date-order deepen delete
  depth dry-run encoding exclude-standard filter first-parent force fork-point format git-dir git-path ignore-missing
  ignore-submodules ignored intent-to-add is-ancestor is-bare-repository is-shallow-repository list literal-pathspecs
  max-parents merged name-only name-status no-abbrev no-color no-ext-diff no-follow no-follow-tags no-notes
  no-optional-locks no-prune no-renames no-show-signature no-sign no-tags no-verify octopus only others parents porcelain
  push quiet raw recurse-submodules refmap reverse root show-toplevel sign signoff stage
  stdin symref timestamp topo-order type
  unordered unshallow untracked-files verify`.split(/\s+/);

/** An environment whose git first runs a line of shell. */
function withGitThatRuns(line) {
  const realGit = must('sh', ['-c', 'command -v git']).trim();
  const folder = folderWith({ git: `#!/bin/sh\n${line}\nexec ${realGit} "$@"\n` });
  chmodSync(join(folder, 'git'), 0o755);
  return { ...ENV, PATH: `${folder}:${ENV.PATH}` };
}

test('git 2.25 has every option that we give, but for the one that we can do without', () => {
  const source = readdirSync(join(ROOT, 'src/git')).map((name) => read(ROOT, `src/git/${name}`));
  const options = [...source.join().matchAll(/['`]--([a-z][a-z-]*)/g)].map(([, name]) => name);
  expect(options.filter((name) => !OPTIONS_OF_GIT_2_25.includes(name))).toEqual(['no-write-fetch-head']);
});

test('an older git gets one message', async () => {
  const env = withGitThatRuns('[ "$1" = version ] && exec echo git version 2.17.1');
  expect(await call(ready().repo, status, { env })).toMatchObject({
    exitCode: 2,
    said: ': error: rep132 needs git 2.25 or later, and this is git 2.17.1. Install a newer one, then run this again.',
  });
});

test('the kind of a tag that only the remote has is fetched by an older git too, and never guessed', async () => {
  const { repo } = ready();
  repo.sh('git tag -f -m First 1.0.0; git push -qf origin 1.0.0; git tag -d 1.0.0; git prune');
  const plan = (line) => call(repo, release, { dryRun: true, env: withGitThatRuns(line) });
  expect((await plan('[ "$1" = fetch ] && exit 128')).said).toContain('not known whether it is signed');
  const { git } = await plan('case "$*" in *--no-write-fetch-head*) echo "$*" >&2; exit 129; esac');
  expect(git).toContainEqual(expect.arrayContaining(['tag', '--annotate']));
});

test.each(['for-each-ref', 'merge-base'])('a failure of git %s stops a release', async (command) => {
  const { repo, remote } = ready();
  repo.commit('Not pushed');
  const env = withGitThatRuns(`[ "$1" = ${command} ] && echo Broken >&2 && exit 128`);
  expect((await call(repo, release, { env })).said).toContain(`git ${command} failed:\nBroken`);
  expect(remote.git('tag')).toBe('1.0.0');
});

test('an undo that git refuses is not called done', async () => {
  const env = withGitThatRuns('case "$1" in tag | update-ref) exit 128; esac');
  expect((await call(ready().repo, release, { env })).said).toContain('git could not undo the release commit');
});

test("a command that can do without git gives git's reason when it has to", async () => {
  const repo = repository(packageFiles('', { sections: [section('1.0.0', '* First')] }));
  const env = withGitThatRuns('[ "$1" = rev-parse ] && echo Dubious >&2 && exit 128');
  for (const command of [debian, version])
    expect((await call(repo, command, { env })).said).toMatch(/not looked at.*\nDubious/);
});
