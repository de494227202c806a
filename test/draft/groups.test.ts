import { expect, test } from 'vitest';
import { generate, status } from '../../src/commands/index';
import { findBreakingNotes } from '../../src/history/conventional';
import { checkChangelog } from '../../src/index';
import { call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

test.each([
  ['Why.\n\nBREAKING CHANGE: rename it\nin launch files\n', ['rename it\nin launch files']],
  ['BREAKING-CHANGE:\n\nBefore: a\n\n* one\n\nRefs: #1\nmore', ['Before: a\n\n* one']],
  ['BREAKING CHANGE: one\nBREAKING CHANGE: two\nCloses #3', ['one', 'two']],
  ['\n* feat: a\n\nBREAKING CHANGE: these:\n* b\n* c\n\n* fix a typo\n\nWhy.', ['these:\n* b\n* c']],
  ['BREAKING CHANGE:\n', []],
  ['This is no BREAKING CHANGE: really', []],
])('finds the breaking notes in %j', (body, notes) => {
  expect(findBreakingNotes({ subject: '', body: body.split('\n') }).map((lines) => lines.join('\n'))).toEqual(notes);
});

/** A repository with one merged pull request, whose commits have `messages`. */
function withPullRequest(description, ...messages) {
  const config = '{"generate": {"group": true, "skipContributors": true}}';
  const repo = repository({ ...packageFiles(''), '.rep132.json': config });
  repo.git('switch', '-qc', 'work');
  for (const message of messages) repo.commit(message);
  repo.sh(
    'git switch -q main; git merge -q --no-ff work -m "Merge pull request #3 from one/work" -m "$1"',
    description,
  );
  return repo;
}

const NOTE = '\n\nBREAKING CHANGE: use `b`';
const breaking = (title, note = 'use ``b``') => `* Breaking changes\n\n  * ${title}\n\n    ${note}\n\n`;

test.each([
  ['a commit', {}, ['feat: api', `feat: new\n\nWhy.${NOTE}`, 'fix: x'], `${breaking('new')}* Fixes\n\n  * x\n\n`],
  [
    'a commit, with fullMessages',
    { fullMessages: true },
    ['api', `feat: new${NOTE}`],
    breaking('new', 'BREAKING CHANGE: use ``b``'),
  ],
  ['a commit, with onlyMerges', { onlyMerges: true }, ['fix: api', `one${NOTE}`, 'two'], breaking('api (#3)')],
  ['a merge, with onlyMerges', { onlyMerges: true }, [`feat: api${NOTE}`, 'one'], breaking('api (#3)')],
  ['a merge of plain commits', {}, [`feat: api${NOTE}`, 'one', 'two'], `${breaking('two')}  * one\n\n`],
  ['a merge of fixes', {}, [`feat: api${NOTE}`, 'fix: x'], `${breaking('api (#3)')}* Fixes\n\n  * x\n\n`],
])('keeps the breaking note of %s, once', SLOW, async (_, options, messages, entries) => {
  const repo = withPullRequest(...messages);
  await call(repo, generate, options);
  expect(repo.read()).toContain(`-\n${entries}.. rep132`);
  expect(checkChangelog(repo.read())).toEqual([]);
});

test.each([
  ['feat!: api', 'fix: x', '2.0.0', 'Fixes'],
  ['feat: api', 'fix: x', '1.1.0', 'Fixes'],
  ['fix: api', 'feat: x', '1.1.0', 'Features'],
])(
  'a pull request "%s" with "%s" gives %s, and the entry stays under %s',
  SLOW,
  async (title, subject, next, group) => {
    const repo = withPullRequest(title, subject);
    expect((await call(repo, status, { bump: 'auto' })).packages).toMatchObject([{ nextVersion: next }]);
    await call(repo, generate);
    expect(repo.read()).toContain(`-\n* ${group}\n\n  * x\n\n.. rep132`);
  },
);
