/** What many packages share is said once. */
import { expect, test } from 'vitest';
import { manifest } from '../support/files';
import { run } from '../support/releasing';
import { repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

const NAMES = ['aa', 'bb', 'cc', 'dd'];

function withoutChangelogs(files = {}) {
  const manifests = Object.fromEntries(NAMES.map((name) => [`${name}/package.xml`, manifest({ name })]));
  const repo = repository({ ...manifests, ...files });
  withRemote(repo);
  repo.commit('Fix the horn', { 'aa/horn': '1' });
  return repo;
}

test.each(['release -y --dry-run', 'verify 1.0.0', 'check'])('%s warns once, and names each file', SLOW, (command) => {
  const { stdout, stderr } = withoutChangelogs().run(command);
  const output = (command.startsWith('release') ? '' : stdout) + stderr;
  expect(output.match(/no CHANGELOG.rst/g)).toHaveLength(1);
  for (const name of NAMES) expect(output).toContain(`${name}/package.xml`);
});

test('a program gets every warning, and none of a rule that is off', async () => {
  const { said } = await run(withoutChangelogs(), { dryRun: true });
  expect(said.match(/no CHANGELOG.rst/g)).toHaveLength(4);
  const repo = withoutChangelogs({ '.rep132.json': '{"rules": {"changelog-missing": "off"}}' });
  expect(await run(repo)).toMatchObject({ tag: '1.0.1', said: '' });
});

test('the question names the changelogs that will be created', async () => {
  let question;
  await run(withoutChangelogs(), { generate: true, confirm: (text) => !(question = text) });
  expect(question).toContain('Creates:  CHANGELOG.rst in 4 packages: aa, bb, cc and 1 more');
});
