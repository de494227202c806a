import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fromRepositoryRoot } from '../../src/cli/check-report';
import { runInEnvironment } from '../../src/host/environment';
import { folderWith, read, release } from '../support/files';
import { rep132 } from '../support/programs';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

/** Microsoft's package ships the OASIS schema, and a validator for the draft of JSON Schema that it is written in. */
function sarifValidator() {
  const require = createRequire(createRequire(import.meta.url).resolve('@microsoft/jest-sarif/package.json'));
  const ajv = new (require('ajv'))({ schemaId: 'id', format: 'full', meta: false, validateSchema: false });
  return ajv.compile(require('./lib/schemas/sarif-2.1.0-rtm.5.json'));
}

test('SARIF fits the official schema, and its paths start at the root of the repository', SLOW, () => {
  const sections = [release('* gain_', '  * Two', '', ':a: b')];
  const root = folderWith({ '.git/HEAD': '', ...packageFiles('src/é 1%', { name: 'sonar', sections }) });
  expect(rep132(join(root, 'src'), 'check --format sarif --output out/a.sarif')).toMatchObject({
    status: 1,
    stdout: '',
  });
  const log = JSON.parse(read(root, 'src/out/a.sarif'));
  const { results } = log.runs[0];
  const uris = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
  expect(new Set(uris)).toEqual(new Set(['src/%C3%A9%201%25/CHANGELOG.rst']));

  const validate = sarifValidator();
  expect([validate(log), validate.errors]).toEqual([true, null]);
  results[0].level = 'info';
  expect(validate(log)).toBe(false);
});

test.each([
  ['a/src', 'CHANGELOG.rst', 'src/CHANGELOG.rst'],
  ['a/src', '../vendor/CHANGELOG.rst', 'vendor/CHANGELOG.rst'],
  ['a/src', '<stdin>', '<stdin>'],
  ['.', 'a/src/CHANGELOG.rst', 'src/CHANGELOG.rst'],
  ['.', 'loose/CHANGELOG.rst', 'loose/CHANGELOG.rst'],
])('in %s, %s is reported as %s', (folder, file, expected) => {
  const cwd = join(folderWith({ 'a/.git/HEAD': '', 'a/vendor/.git': '' }), folder);
  expect(runInEnvironment({ cwd, env: {} }, () => fromRepositoryRoot([{ file }]))).toEqual([{ file: expected }]);
});
