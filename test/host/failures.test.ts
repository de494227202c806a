import { chmodSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, manifest, read, release } from '../support/files';
import { BIN, places, rep132, run } from '../support/programs';
import { packageFiles } from '../support/repository';

/** Its Debian changelog is more than twice as long as what a pipe holds. */
const LONG = packageFiles('', { sections: [release(...Array(6000).fill('* A change of some length'))] });
const shell = (cwd, script) => run('bash', ['-c', script, BIN], { cwd });

test('a binary file, a huge file and a broken manifest do not stop the rest', () => {
  const cwd = folderWith({
    ...packageFiles('binary'),
    ...packageFiles('huge'),
    ...packageFiles('other', { sections: [release('* gain_')] }),
    'binary/CHANGELOG.rst': Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 0, 1]),
    'huge/CHANGELOG.rst': 'x'.repeat(4 * 2 ** 20 + 1),
    'xml/package.xml': '<package>\n<name>',
  });
  expect(places(cwd)).toEqual([
    'binary/CHANGELOG.rst:1 unreadable-file',
    'huge/CHANGELOG.rst:1 unreadable-file',
    'other/CHANGELOG.rst:7 rst-unknown-target',
    'xml/package.xml:2 unreadable-file',
  ]);
});

test('a file that cannot be read is named, and the rest is written', () => {
  const cwd = folderWith({ 'dead/package.xml': manifest(), ...packageFiles('sound') });
  symlinkSync('nowhere', join(cwd, 'dead/CHANGELOG.rst'));
  expect(rep132(cwd, 'rpm --output-dir out')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^dead\/CHANGELOG.rst: error: cannot read: [^\n]*\n$/),
  });
  expect(readdirSync(join(cwd, 'out'))).toEqual(['sound']);
});

test('a write that fails half way leaves the old file and no other', () => {
  const cwd = folderWith({ ...LONG, out: 'old' });
  expect(shell(cwd, 'ulimit -f 8; "$0" debian -o out')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^out: error: cannot write: [^\n]*\n$/),
  });
  expect(read(cwd, 'out')).toBe('old');
  expect(readdirSync(cwd).sort()).toEqual(['CHANGELOG.rst', 'out', 'package.xml']);
});

test('a full disk is named, and a closed pipe is no error', () => {
  const cwd = folderWith(LONG);
  expect(shell(cwd, '"$0" debian > /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the disk is full'),
  });
  expect(shell(cwd, 'set -o pipefail; "$0" debian | head -c 5')).toEqual({ status: 0, stdout: 'sonar', stderr: '' });
});

test('a rewritten file keeps its mode', () => {
  const cwd = folderWith(packageFiles('', { sections: [release('* gain_')] }));
  chmodSync(join(cwd, 'CHANGELOG.rst'), 0o640);
  expect(rep132(cwd, 'check --fix').stderr).toContain('Fixed 1 file');
  expect(statSync(join(cwd, 'CHANGELOG.rst')).mode & 0o777).toBe(0o640);
});
