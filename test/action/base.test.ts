import { expect, test } from 'vitest';
import { check } from '../../src/commands/check';
import { basesOf, withOldFault } from '../support/action';
import { ENV } from '../support/programs';
import { SLOW } from '../support/slow';

/** main and topic each have two commits of their own after `fork`. */
function forked() {
  const repo = withOldFault();
  const fork = repo.git('rev-parse', 'HEAD');
  const grow = (...parent) => repo.git('commit-tree', '-m', 'Work', '-p', ...parent, 'HEAD^{tree}');
  const [main, topic] = [grow(grow(fork)), grow(grow(fork))];
  repo.git('update-ref', 'refs/heads/main', main);
  repo.git('update-ref', 'refs/heads/topic', topic);
  return { repo, fork, main, topic };
}

test('in a shallow clone, check --since stops, and the Action deepens it to the merge base', async () => {
  const { repo, fork, main, topic } = forked();
  const clone = repo.clone('--depth=1', '--no-single-branch', '--branch=topic');
  await expect(check(clone.root, { since: 'origin/main', env: ENV })).rejects.toThrow('git fetch --unshallow');
  const request = { base: { sha: main }, head: { sha: topic } };
  expect(basesOf(clone, { name: 'pull_request', pull_request: request })).toEqual([fork]);
});

test('a new branch, a tag and a force push are compared with the default branch', SLOW, () => {
  const { repo, fork, topic } = forked();
  const clone = repo.clone('--branch=topic');
  const push = { name: 'push', ref: 'refs/heads/topic', repository: { default_branch: 'main' } };
  const before = repo.git('rev-parse', `${topic}^`);
  expect(basesOf(clone, { ...push, before })).toEqual([before]);
  expect(basesOf(clone, { ...push, before: '0'.repeat(40) })).toEqual([fork]);
  expect(basesOf(clone, { ...push, before, ref: 'refs/tags/1.0.1' })).toEqual([fork]);
  expect(basesOf(clone, { ...push, before, forced: true })).toEqual([fork]);
});

test('on pull_request_target with the base checked out, it fails whatever `since` is', () => {
  const { repo, main, topic } = forked();
  const event = { name: 'pull_request_target', sha: main, pull_request: { base: { sha: main }, head: { sha: topic } } };
  for (const since of ['auto', 'none']) expect(() => basesOf(repo, event, since)).toThrow('was not checked');
});
