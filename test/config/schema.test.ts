import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { configSchema, parseConfig } from '../../src/config/schema';

const isValid = new Ajv().compile(configSchema());

test("reads a team's conventions, which the schema takes too", () => {
  const drafting = {
    excludePaths: ['.github/**'],
    onlyMerges: true,
    fullMessages: false,
    skipContributors: true,
    linkTemplates: ['https://example.org/{id}', 'ROS-=https://example.org/ROS-{id}'],
  };
  const config = {
    generate: { exclude: ['^ci:'], excludeAuthors: ['^Release Robot'], group: true, ...drafting },
    release: {
      branches: ['main', 'release/*'],
      tag: '{version}-{branch}',
      message: 'chore: {version}',
      signoff: true,
      versionFiles: [{ path: 'v.h', pattern: 'V "{version}"' }],
    },
  };
  expect(parseConfig(JSON.stringify(config))).toMatchObject({
    generate: { exclude: [/^ci:/], ...drafting },
    release: config.release,
  });
  expect(isValid(config)).toBe(true);
});

test.each([
  [{ generate: { excludes: [] } }, '"generate.excludes"', false],
  [{ generate: { exclude: '^ci' } }, '"generate.exclude"', false],
  [{ generate: { excludeAuthors: ['a', '('] } }, '"(" in "generate.excludeAuthors[1]"', true],
  [{ generate: { excludePaths: 'test/**' } }, '"generate.excludePaths"', false],
  [{ generate: { linkTemplates: ['https://example.org/12'] } }, '"generate.linkTemplates[0]"', false],
  [{ release: { branches: [''] } }, '"release.branches[0]"', false],
  [{ release: { signoff: 'yes' } }, '"release.signoff"', false],
  [{ release: { tag: 'v1' } }, '"release.tag"', false],
  [{ release: { tag: '{version}-{distro}' } }, '{distro}', true],
  [{ release: { versionFiles: [{ path: 'v.h' }] } }, '"release.versionFiles[0].pattern"', false],
])('names what is wrong in %j', (config, named, passesSchema) => {
  expect(() => parseConfig(JSON.stringify(config))).toThrow(named);
  expect(isValid(config)).toBe(passesSchema);
});
