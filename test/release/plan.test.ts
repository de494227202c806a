/** The steps of each route, from facts. The other files here run one of each on real git. */
import { expect, test } from 'vitest';
import { listGitCommands, planRelease } from '../../src/release/plan';
import { factsOf } from '../support/release-facts';

const COMMIT = { paths: ['package.xml'], created: [] };
const OWN_TAG = { tags: [{ name: '1.0.1', commit: 'head' }] };
const planOf = (kind, example) => planRelease(factsOf(example, kind));

test.each([
  ['a direct release', 'new', { newCommit: COMMIT }, ['commit -m 1.0.1', 'tag 1.0.1', 'push HEAD:refs/heads/main']],
  ['--no-push', 'new', { newCommit: COMMIT, route: { upTo: 'tag' }, push: undefined }, ['commit', 'tag']],
  ['--no-tag', 'new', { newCommit: COMMIT, route: { upTo: 'commit' }, push: undefined }, ['commit']],
  ['a signed series', 'new', { signing: { previous: 'signed' } }, ['tag --sign', 'push']],
  [
    'tag.forceSignAnnotated',
    'new',
    { signing: { previous: 'annotated', signsAnnotated: true } },
    ['tag --sign', 'push'],
  ],
  ['resuming', 'resume', { clone: OWN_TAG }, ['push --atomic']],
  ['--tag-kind', 'resume', { clone: OWN_TAG, request: { tagKind: 'annotated' } }, ['tag --force --annotate', 'push']],
  ['finishing', 'finish', {}, ['tag 1.0.1 head', 'push refs/tags/1.0.1']],
  [
    'a failed push that turns into a pull request',
    'resume',
    { clone: OWN_TAG, route: { upTo: 'commit', unpushedTag: '1.0.1' }, push: undefined, existing: undefined },
    ['tag --delete 1.0.1'],
  ],
])('the git commands of %s', (_, kind, example, commands) => {
  expect(listGitCommands(planOf(kind, example).plan.steps)).toEqual(
    commands.map((each) => expect.arrayContaining(each.split(' '))),
  );
});

test('a compatibility attribute is a question of the plan, until it is answered', () => {
  const example = { newCommit: COMMIT, packages: [{ manifest: { compatibility: '0.9.0' } }] };
  expect(planOf('new', { ...example, request: { canAsk: true } }).plan.questions).toEqual([
    { name: 'sonar', question: 'Is sonar 1.0.1 still compatible with 0.9.0?' },
  ]);
  const answered = planOf('new', { ...example, request: { canAsk: true, compatibilityAnswers: { sonar: true } } });
  expect([answered.plan.questions, answered.problems]).toEqual([[], []]);
});

test.each([
  [
    'the advice, while it can be followed',
    { request: { dryRun: true }, entries: { unlisted: [{}] } },
    /\nAdd them to the section/,
  ],
  ['no advice otherwise', { entries: { unlisted: [{}] } }, /with no entry:\n.*$/],
  [
    'why a squashed release commit is listed',
    { entries: { unlisted: [{ isReleaseCommit: true }] } },
    /\nhead is the release commit/,
  ],
])('the warning of a commit with no entry has %s', (_, example, message) => {
  expect(planOf('finish', example).problems).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(message) },
  ]);
});

test('advice makes no backup that exists already', () => {
  const advice = (branches) => planOf('new', { forcePush: {}, clone: { branches } }).problems.at(-1).message;
  expect(advice([])).toContain('"git branch backup-head"');
  expect(advice([{ name: 'backup-head', commit: 'head' }])).not.toContain('git branch');
});
