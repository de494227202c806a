import { expect, test } from 'vitest';
import { verify } from '../../src/commands/index';
import { manifest } from '../support/files';
import { testWith } from '../support/programs';
import { call, repository } from '../support/repository';
import { generatedManifests, verdicts } from './generated';

testWith('python3-catkin-pkg')('refuses exactly the manifests that catkin_pkg refuses', () => {
  const { disagreements, accepted, kinds } = verdicts(generatedManifests(200, 1));
  expect(disagreements).toEqual([]);
  expect(accepted).toBeGreaterThan(60);
  expect(kinds.size).toBeGreaterThan(12);
});

async function refusalsIn(files) {
  const { findings } = await call(repository(files, ''), verify);
  const errors = findings.filter(({ severity }) => severity === 'error');
  return errors.map(({ file, line, message }) => `${file}:${line} ${message}`);
}

const withLines = (...lines) => manifest().replace('</package>', `${lines.join('\n')}\n</package>`);

const REFUSED = [
  [manifest().replace(/<license>.*/, ''), /:1 .*<license> is missing/],
  [withLines('', '<run_depend>a</run_depend>'), /:8 .*format 3 has no tag "run_depend". Write <exec_depend>/],
  [withLines('<depend>a</depend>').replace('"3"', '"1"'), /:7 .*Use <package format="2">/],
  [withLines('<depend condition="$A == 1">a</depend>').replace('"3"', '"2"'), /:7 .*Use <package format="3">/],
  [withLines('<exec_depend>a</exec_depend>', '<depend>a</depend>'), /:8 .*"a" is in <depend> and in a <exec_depend>/],
  [withLines('<depend>a</depend>', '<depend>a</depend>'), /:8 .*"a" is in <depend>/],
  [withLines('<depend condition="$A = 1">a</depend>'), /:7 .*condition "\$A = 1"/],
  [withLines('<group_depend>g</group_depend><member_of_group>g</member_of_group>'), /:7 .*the group "g"/],
  [`${manifest()}<depend>a</depend>`, /:8 .*not well-formed/],
  [withLines('<author>Né</author>'), /:7 .*UTF-8/],
];

test('names the line and the cause of each refusal', async () => {
  // They are saved as Latin-1, which differs from UTF-8 only in the last one.
  const files = REFUSED.map(([text], index) => [
    `case${index}/package.xml`,
    Buffer.from(text.replace('sonar', `case${index}`), 'latin1'),
  ]);
  expect((await refusalsIn(Object.fromEntries(files))).sort()).toEqual(
    REFUSED.map(([, cause], index) => expect.stringMatching(`^case${index}/package.xml${cause.source}`)),
  );
});

test('refuses the second package of one name', async () => {
  const files = { 'a/package.xml': manifest(), 'b/package.xml': manifest({ name: 'b' }), 'c/package.xml': manifest() };
  expect(await refusalsIn(files)).toEqual([
    expect.stringMatching(/^c\/package.xml:2 .*a\/package.xml has the name "sonar"/),
  ]);
});
