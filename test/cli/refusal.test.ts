import { expect, test } from 'vitest';
import { messageLine } from '../../src/cli/exit';
import { folderWith, manifest, release } from '../support/files';
import { rep132 } from '../support/programs';
import { repository } from '../support/repository';
import { SLOW } from '../support/slow';

test.each(['check', 'status', 'generate', 'add text', 'tag', 'release', 'verify'])(
  '%s refuses in JSON, and as text too',
  SLOW,
  (command) => {
    const { status, stdout, stderr } = rep132(folderWith(), `${command} --format json`);
    const { error } = JSON.parse(stdout);
    expect(status).toBeGreaterThan(0);
    expect(stderr).toBe(`rep132: error: ${error.message}\n`);
  },
);

test.each([
  ['release --bump huge --format=json', 'huge'],
  ['check --nope --format text --format json', '--nope'],
  ['add --format json', 'text'],
])('the usage error of "%s" is JSON', SLOW, (args, word) => {
  const { status, stdout } = rep132(folderWith(), args);
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toEqual({
    error: { severity: 'error', message: expect.stringContaining(word), file: null, line: null },
    messages: [],
  });
});

test('a refusal has the file and the line, and the other messages', SLOW, () => {
  const broken = folderWith({ 'package.xml': manifest({ version: '1' }) });
  expect(JSON.parse(rep132(broken, 'tag --format json').stdout).error).toMatchObject({ file: 'package.xml', line: 3 });
  expect(JSON.parse(rep132(folderWith(), 'check a b --format json').stdout)).toMatchObject({
    error: { file: 'b' },
    messages: [{ severity: 'error', file: 'a' }],
  });
});

test('a result is the only document, even beside an error', () => {
  const cwd = folderWith({ 'CHANGELOG.rst': release('* First') });
  const { status, stdout } = rep132(cwd, 'check CHANGELOG.rst missing --format json');
  expect([status, Object.keys(JSON.parse(stdout))]).toEqual([2, ['findings', 'fixed']]);
});

test.each(['render --format json', 'check -- --format json'])('"%s" does not ask for JSON', (args) => {
  expect(rep132(folderWith(), args)).toMatchObject({ status: 2, stdout: '' });
});

test.each([
  ['.', 'rep132'],
  ['./', 'rep132'],
  ['', 'rep132'],
  ['..', '..'],
  ['.rep132.json', '.rep132.json'],
])('a message about %j starts with %s', (file, start) => {
  expect(messageLine({ severity: 'error', message: 'no', file })).toBe(`${start}: error: no`);
});

test('a stop of a release has the id of its guard, in text and in JSON', () => {
  const { stdout, stderr } = repository().run('release --format json');
  expect([JSON.parse(stdout).error.guard, stderr]).toEqual(['no-remote', expect.stringMatching(/ \[no-remote\]\n$/)]);
});
