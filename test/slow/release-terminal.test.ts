/** The question and the editor of `release`, on a real pseudo-terminal. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { read, ROOT } from '../support/files';
import { BIN, PYTHON, run, testWith } from '../support/programs';
import { ready, readyWithTwo } from '../support/releasing';

const test = testWith(PYTHON);

/** Runs `rep132 release` and the rest of a shell line, and types one answer at each question. */
function release(repo, rest, answers, editor = 'false') {
  const args = [join(ROOT, 'test/support/terminal.py'), `'${BIN}' release ${rest}`, ...answers];
  const { status, stdout } = run(PYTHON, args, { cwd: repo.root, env: { GIT_EDITOR: editor } });
  return { status, screen: stdout };
}

const SAVED = /Your edits are saved in CHANGELOG.rst.\nTo go on later, run the same command with --edit/;

test('shows each entry once, with the version, tag and remote, and releases on yes', () => {
  const { repo, remote } = readyWithTwo();
  const { status, screen } = release(repo, '', ['what', 'y']);
  expect(screen).toContain(
    [
      'All 2 packages:',
      '  * New',
      '',
      'Release:  2 packages from 1.0.0 to 1.0.1, with 1 entry',
      'Tag:      1.0.1, on the release commit',
      'Push:     the tag and the branch main, to origin',
      `          ${remote.root}`,
      'Go on? (e edits the entries) [Y/n/e] what',
      'Type one of these: yes, no, edit. [Y/n/e] y',
    ].join('\n'),
  );
  expect([status, remote.git('tag', '-l', '1.0.1')]).toEqual([0, '1.0.1']);
});

test('asks and shows its warnings when the output is redirected, and no is not an error', () => {
  const { repo } = ready();
  repo.commit('Never listed');
  const before = repo.state();
  const redirected = release(repo, '2>.git/log', ['n']);
  expect(redirected).toEqual({ status: 2, screen: expect.stringMatching(/Never listed[^]*Warnings: 1[^]*Go on\?/) });
  expect(read(repo.root, '.git/log')).toMatch(/Never listed\nStopped. Nothing was released.\n$/);
  const piped = release(repo, '2>&1 | tee .git/log', ['^D']);
  expect(piped).toEqual({ status: 2, screen: expect.stringMatching(/Go on\?.*\nStopped/) });
  expect(repo.state()).toBe(before);
});

test('with --format json, it asks only if the messages go to the terminal too', () => {
  const { repo } = ready();
  expect(release(repo, '--format json', ['n'])).toEqual({ status: 2, screen: expect.stringContaining('[Y/n] n') });
  expect(JSON.parse(release(repo, '--format json 2>/dev/null', []).screen)).toMatchObject({ tag: '1.0.1' });
});

test('the answer e opens the editor on the terminal, and it asks again', () => {
  const { repo, remote } = ready();
  const editor = 'test -t 0 && test -t 1 && sed -i s/New/Better/';
  const { status, screen } = release(repo, '2>&1 | cat', ['e', 'y'], editor);
  expect([status, screen]).toEqual([0, expect.stringMatching(/\* New[^]*\] e[^]*\* Better[^]*\] y[^]*Released/)]);
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toMatch(/1\.0\.1 \(.*\)\n-+\n\* Better\n\n1\.0\.0/);
  expect(repo.sh('git status --porcelain; ls .git')).not.toMatch(/CHANGELOG|REP132/);
});

test('an edit that fails the check is kept, and can be fixed at once', () => {
  const { repo, remote } = ready();
  const editor = "sed -i -e 's/^\\* Use `sonar$/&`/' -e 's/^\\* New/* Use `sonar/'";
  const refused = release(repo, '--edit', ['n'], editor);
  expect(refused).toEqual({ status: 1, screen: expect.stringMatching(/rst-unclosed-markup[^]*Edit again\?/) });
  expect(refused.screen.split('Edit again?')[1]).toMatch(SAVED);
  expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* Use `sonar\n'), '1.0.0']);

  repo.git('checkout', '-q', '.');
  expect(release(repo, '--edit', ['y', 'y'], editor).status).toBe(0);
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toContain('* Use `sonar`\n');
});

test('Ctrl-C at the question keeps the edits, and the screen says where', () => {
  const { repo, remote } = ready();
  const { status, screen } = release(repo, '--edit', ['^C'], 'sed -i s/New/Better/');
  expect([status, screen]).toEqual([130, expect.stringContaining('Your edits are saved in CHANGELOG.rst.')]);
  expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* Better'), '1.0.0']);
});

test('Ctrl-C in the editor keeps what was saved, and releases nothing', () => {
  const { repo, remote } = ready();
  const editor = 'sed -i s/New/Better/ "$1"; printf "In the editor [y/n] "; exec sleep 30 #';
  const { status, screen } = release(repo, '--edit -y', ['^C'], editor);
  expect([status, screen]).toEqual([2, expect.stringMatching(`editor was interrupted.\n${SAVED.source}`)]);
  expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* Better'), '1.0.0']);
});
