import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Repository } from '../../src/history/load/repository';
import { runInEnvironment } from '../../src/host/environment';
import { findStop, runGuards } from '../../src/release/guards/guard';
import { noRemote } from '../../src/release/guards/no-remote';
import { pushRefused } from '../../src/release/guards/push-refused';
import { readCloneFacts } from '../../src/release/read/clone';
import { fetchRemoteFacts } from '../../src/release/read/remote';
import { makeRequest } from '../../src/release/request';
import { folderWith, read, write } from '../support/files';
import { sample } from '../support/generators';
import { ENV, run } from '../support/programs';
import { openRepository, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const maybe = (section, key, ...values) =>
  fc.constantFrom('', ...values.map((value) => `[${section}]\n${key} = ${value}\n`));
const SETTINGS = fc.noBias(
  fc.tuple(
    fc.constantFrom(
      '',
      ...['topic', 'topic', 'main'].map((name) => `[branch "topic"]\nremote = origin\nmerge = refs/heads/${name}\n`),
    ),
    maybe('push', 'default', 'simple', 'simple', 'current', 'upstream', 'nothing', 'matching'),
    maybe('remote', 'pushDefault', 'fork'),
    fc.oneof(fc.constant(''), maybe('branch "topic"', 'pushRemote', 'origin', 'fork')),
    fc.oneof(
      fc.constant(''),
      maybe('remote "origin"', 'push', 'HEAD', 'refs/heads/*:refs/heads/mine/*', 'topic:stable'),
    ),
    maybe('push', 'autoSetupRemote', 'true'),
  ),
);

function compareWithGitPush(runs) {
  const repo = repository();
  repo.git('switch', '-qc', 'topic');
  const names = new Map(
    ['origin', 'fork'].map((name) => {
      const remote = openRepository(folderWith());
      remote.git('init', '-q', '--bare');
      repo.git('remote', 'add', name, remote.root);
      return [remote.root, name];
    }),
  );
  const plain = read(repo.root, '.git/config');
  const outcomes = sample(SETTINGS, runs).map((settings) => {
    write(repo.root, { '.git/config': plain + settings.join('') });
    const pushed = run('git', ['push', '--porcelain'], { cwd: repo.root }).stdout;
    const [, url, ref] = /^To (.*)\n(?:.*\n)*?.\t(?:HEAD|refs\/heads\/topic):(\S+)/m.exec(pushed) ?? [];
    // A real push can set the upstream.
    write(repo.root, { '.git/config': plain + settings.join('') });
    const facts = runInEnvironment({ cwd: repo.root, env: ENV }, () =>
      fetchRemoteFacts(readCloneFacts(new Repository('.'), [], makeRequest({}))),
    );
    const stop = findStop(runGuards([noRemote, pushRefused], facts));
    if (url) expect([facts.push, stop], settings.join('')).toMatchObject([{ remote: names.get(url), ref }, undefined]);
    else expect(stop?.message, settings.join('')).toMatch(/--no-push/);
    return !!url;
  });
  expect(new Set(outcomes).size).toBe(2);
}

test('a release goes where "git push" would, and nowhere if that refuses', () => compareWithGitPush(10));

test('it does so with many more settings', SLOW, () => compareWithGitPush(60));
