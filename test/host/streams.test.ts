import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, read, release } from '../support/files';
import { BIN, rep132, run } from '../support/programs';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

const shell = (cwd, script) => run('bash', ['-ec', script, BIN], { cwd, timeout: 60_000 });

/** The tests write through links of their own to /dev/fd, so that a bug could never replace a file in /dev. */
function packageWithLinks() {
  const cwd = folderWith({ ...packageFiles('', { sections: [release('* gain_')] }), 'a.md': '## 1.0.0\n- gain\n' });
  for (const descriptor of [1, 3]) symlinkSync(`/dev/fd/${descriptor}`, join(cwd, `fd${descriptor}`));
  return cwd;
}

test.each(['render', 'debian', 'rpm', 'check', 'import a.md'])(
  '%s adds to the file that standard output is redirected to',
  SLOW,
  (command) => {
    const cwd = packageWithLinks();
    expect(shell(cwd, `{ echo before; "$0" ${command} -o fd1; echo after; } > log`).status).toBe(0);
    expect(read(cwd, 'log')).toMatch(/^before\n[^]*gain[^]*\nafter\n$/);
    expect(lstatSync(join(cwd, 'fd1')).isSymbolicLink()).toBe(true);
  },
);

test('standard output can be a socket, as it is for a child of Node', SLOW, () => {
  expect(rep132(packageWithLinks(), 'render -o fd1')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('gain'),
  });
});

test('another descriptor is written to, and one that cannot be written is an error', () => {
  const cwd = packageWithLinks();
  shell(cwd, 'echo before > log; "$0" render -o fd3 3>> log');
  expect(read(cwd, 'log')).toMatch(/^before\n[^]*gain/);
  expect(shell(cwd, '"$0" render -o fd3 3< log')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('fd3: error: cannot write'),
  });
});

test('a named pipe stays a pipe, and import needs no --force for it', SLOW, () => {
  const cwd = packageWithLinks();
  const { stdout } = shell(cwd, 'mkfifo pipe; ln -s pipe link; timeout 50 cat pipe & "$0" import a.md -o link; wait');
  expect(stdout).toContain('* gain');
  expect(lstatSync(join(cwd, 'pipe')).isFIFO()).toBe(true);
});
