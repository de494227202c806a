/** Where we save a call of git, the answer is the one that git gives. */
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFlagSetting, readGitConfig } from '../../src/git/config';
import { readWorkTreeFacts, readWorkTreeOrBareFacts } from '../../src/git/location';
import { isValidTagName } from '../../src/git/refs';
import { readPushUrls } from '../../src/git/remote';
import { runInEnvironment } from '../../src/host/environment';
import { folderWith, read } from '../support/files';
import { sample } from '../support/generators';
import { ENV } from '../support/programs';
import { openRepository, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const inTestEnvironment = (work) => runInEnvironment({ cwd: '/', env: ENV }, work);

test(
  'the facts of a repository are right with no commit, when it is shallow or bare, and with a line feed in its path',
  SLOW,
  () => {
    const repo = repository();
    const head = repo.commit('Second');
    const folder = folderWith();
    const [empty, shallow, bare] = ['empty', 'two\nlines', 'bare'].map((name) => join(folder, name));
    repo.sh(
      'git init -q "$1"; git clone -q --depth=1 "file://$PWD" "$2"; git clone -q --bare . "$3"',
      empty,
      shallow,
      bare,
    );
    expect(
      inTestEnvironment(() => [readWorkTreeFacts(empty), readWorkTreeFacts(shallow), readWorkTreeOrBareFacts(bare)]),
    ).toEqual([
      { root: empty, gitFolder: `${empty}/.git`, isShallow: false, head: undefined },
      { root: shallow, gitFolder: `${shallow}/.git`, isShallow: true, head },
      { root: bare, gitFolder: bare, isShallow: false, head },
    ]);
  },
);

test('a tag name is valid exactly if git says so', SLOW, () => {
  const part = fc.constantFrom('1', 'v1', 'a_b', '.1', '-rc', '/a', '.', '/', '.lock', '~');
  const generated = sample(fc.array(part, { minLength: 1, maxLength: 3 }), 20).map((parts) => `v${parts.join('')}`);
  const names = ['1.2.3', '1.2.lock', '1.lock/2', '1..2', '1//2', '1.2.', ...generated];
  const folder = openRepository(folderWith());
  const valid = folder.sh(
    'for name; do if git check-ref-format "refs/tags/$name"; then echo "$name"; fi; done',
    ...names,
  );
  expect(inTestEnvironment(() => names.filter((name) => isValidTagName(folder.root, name)))).toEqual(valid.split('\n'));
});

test.each([
  ['', ['origin']],
  ['url = /two', ['/one', '/two']],
  ['pushUrl = /two', ['/two']],
  ['[url "/two"]\npushInsteadOf = /one', ['/two']],
])('with the setting %j, a push goes to %j', (setting, urls) => {
  const { root, write } = repository();
  write({ '.git/config': `${read(root, '.git/config')}[remote "origin"]\nurl = /one\n${setting}\n` });
  expect(inTestEnvironment(() => readPushUrls(root, 'origin', readGitConfig(root)))).toEqual(urls);
});

test.each([
  ['', false],
  ['gpgSign = off', false],
  ['GPGSIGN = yes', true],
])('with the setting %j, tag.gpgSign is %j', (setting, isOn) => {
  const { root, write } = repository();
  write({ '.git/config': `${read(root, '.git/config')}[tag]\n${setting}\n` });
  expect(inTestEnvironment(() => readFlagSetting(root, 'tag.gpgSign', readGitConfig(root)))).toBe(isOn);
});
