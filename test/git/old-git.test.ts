/** We run on the git of Ubuntu 20.04, and on later ones. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { release, status } from '../../src/commands';
import { readRefs } from '../../src/git/refs';
import { read, ROOT } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { ENV } from '../support/programs';
import { ready } from '../support/releasing';
import { call, repository } from '../support/repository';
import { SLOW } from '../support/slow';

/** Before you add an option, look it up in the manual of git 2.25, for the command that gets it. */
const OPTIONS_OF_GIT_2_25 = `
  absolute-git-dir all always annotate atomic batch batch-all-objects batch-check buffer cached contains date-order deepen delete
  depth dereference dry-run encoding exclude-standard filter first-parent force fork-point format git-dir git-path ignore-missing
  ignore-submodules ignored intent-to-add is-ancestor is-bare-repository is-inside-git-dir is-shallow-repository list literal-pathspecs
  max-parents merged missing name-only name-status no-abbrev no-color no-contains no-ext-diff no-follow no-follow-tags no-notes
  no-optional-locks no-prune no-renames no-show-signature no-sign no-tags no-verify octopus only others parents porcelain
  quiet raw recurse-submodules refmap reverse root show-toplevel sign signoff stage stdin symbolic-full-name symref timestamp topo-order
  type unordered unshallow untracked-files verbose verify walk-reflogs branches extended-regexp grep force-with-lease no-merges remotes`.split(
  /\s+/,
);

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
  expect((await plan('[ "$1" = fetch ] && exit 128')).said).toContain('refs/tags/1.0.0 is needed from the remote');
  const { git } = await plan('case "$*" in *--no-write-fetch-head*) echo "$*" >&2; exit 129; esac');
  expect(git).toContainEqual(expect.arrayContaining(['tag', '--annotate']));
});

test('a tag of a tag is followed to its commit, which git does by itself only from 2.45 on', () => {
  const repo = repository();
  repo.sh('git tag -m Candidate 1.1.0-rc1; git tag -m Release 1.1.0 1.1.0-rc1 2>&1');
  expect(readRefs(repo.root).tags.find(({ name }) => name === '1.1.0').commit).toBe(repo.git('rev-parse', 'HEAD'));
});

test('a date has the same form with git 2.45, which writes Z for UTC', SLOW, async () => {
  const repo = repository();
  repo.commit('New');
  const env = withGitThatRuns(`[ "$3" = log ] && PATH='${ENV.PATH}' git "$@" | sed 's/+00:00/Z/' && exit`);
  expect((await call(repo, status, { env })).packages[0].commits[0].date).toMatch(/\d\+00:00$/);
});
