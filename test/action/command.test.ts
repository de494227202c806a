import { expect, test } from 'vitest';
import { splitArguments } from '../../src/action/arguments';
import { readInputs } from '../../src/action/inputs';
import { giveAway, runAction } from '../support/action';
import { folderWith, read, release, section } from '../support/files';
import { must } from '../support/programs';
import { packageFiles, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

const NOBODY = Object.fromEntries(
  ['AUTHOR_NAME', 'AUTHOR_EMAIL', 'COMMITTER_NAME', 'COMMITTER_EMAIL'].map((name) => [`GIT_${name}`, undefined]),
);
const pending = (...lines) => packageFiles('', { sections: [section('Forthcoming', ...lines), release('* First')] });
const command = (clone, inputs, env) => runAction({ clone, name: 'push', event: {} }, inputs, undefined, env);

/** The workflow commands that the runner obeys in this output. */
function obeyed(stdout) {
  return stdout.replace(/^::stop-commands::(.+)\n[^]*?^::\1::$/m, '').match(/^\s*?::[\w-]+|##\[/gm) ?? [];
}

test('splits as a shell does, and expands nothing', () => {
  const line = `add 'it''s "so"' "a \\"b\\" \\c" d\\ e '' --x="1 2"  \\\n  '>' é`;
  const byShell = must('sh', ['-c', `printf '%s\\0' ${line}`]).split('\0');
  expect(splitArguments(line)).toEqual(byShell.slice(0, -1));
  expect(splitArguments('add\n$HOME * `id` ~')).toEqual(['add', '$HOME', '*', '`id`', '~']);
});

test.each([
  [{ INPUT_COMMAND: 'add "open' }, 'nothing closes'],
  [{ INPUT_COMMAND: 'render > notes.md' }, 'no shell'],
  [{ INPUT_COMMAND: 'generate && release' }, 'no shell'],
  [{ INPUT_COMMAND: 'check', INPUT_STRICT: 'true' }, '"strict" has no effect'],
  [{ INPUT_COMMAND: 'check', INPUT_PATH: 'a\nb' }, 'Name one'],
  [{ INPUT_STRICT: 'maybe' }, 'neither true nor false'],
])('refuses %j', (env, message) => {
  expect(() => readInputs(env)).toThrow(message);
});

test('releases on the workspace of another user, with no git identity, and gives the version and the tag', SLOW, () => {
  const repo = repository();
  repo.commit('Add one', pending('* Add one'));
  const remote = withRemote(repo);
  giveAway(repo.root);
  const home = folderWith({ '.gitconfig': '' });
  const env = { ...NOBODY, HOME: home, GIT_CONFIG_GLOBAL: undefined };
  expect(command(repo, { command: 'release --bump minor -t v -y' }, env)).toMatchObject({
    status: 0,
    stderr: '',
    outputs: { version: '1.1.0', tag: 'v1.1.0', released: 'true' },
  });
  expect(remote.git('log', '-1', '--format=%an', 'v1.1.0')).toBe('github-actions[bot]');
  expect(read(home, '.gitconfig')).toBe('');
});

test("runs in `path`, obeys nothing in a changelog's text, and has empty outputs if the result has none", SLOW, () => {
  const root = folderWith(packageFiles('a', { sections: [release('* ##[error]x')] }));
  const result = command({ root }, { command: 'render --format text', path: 'a' });
  expect(result).toMatchObject({ status: 0, stderr: '', outputs: { version: '', tag: '' } });
  expect(result.stdout).toContain('##[error]x');
  expect(obeyed(result.stdout)).toEqual([]);
});

test('a command that fails fails the step, with an annotation', () => {
  const { status, stdout, stderr } = command({ root: folderWith(packageFiles('a')) }, { command: 'release -y' });
  expect([status, stderr]).toEqual([2, '']);
  expect(obeyed(stdout).map((line) => line.trim())).toEqual(['::notice', '::error']);
  expect(stdout).toContain('the input "path"');
});

test('the errors that stop a release are annotations, and the stop has the id of its guard', () => {
  const { status, stdout } = command(repository(pending('* *args')), { command: 'release --no-push -y' });
  expect([status, stdout.match(/^::error.*/gm)]).toEqual([
    1,
    [
      expect.stringMatching(/CHANGELOG.rst:\d+: error: .*\[rst-unclosed-markup\]$/),
      expect.stringMatching(/above\. \[gate\]$/),
    ],
  ]);
});
