import { expect, test } from 'vitest';
import { generate, status } from '../../src/commands/index';
import { chooseProject } from '../../src/draft/choose-project';
import { projectUrl } from '../../src/draft/web-project';
import { addEntry, checkChangelog, parseChangelog, parseManifest, stampChangelog } from '../../src/index';
import { manifest, release, section } from '../support/files';
import { docutils } from '../support/oracles';
import { testWith } from '../support/programs';
import { call, changelog, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const grouped = () => repository({ ...packageFiles(''), '.rep132.json': '{"generate": {"group": true}}' });

testWith('python3-docutils')('groups Conventional Commits, and a later run adds to the right group', SLOW, async () => {
  const repo = grouped();
  for (const subject of ['fix(io): close `fd_`', 'docs: explain']) repo.commit(subject);
  await call(repo, generate);
  for (const subject of ['fix: retry', 'feat: scan', 'refactor: rename\n\nBREAKING CHANGE: all']) repo.commit(subject);
  await call(repo, generate);
  expect(repo.read()).toContain(
    [
      '* Breaking changes\n\n  * refactor: rename\n\n    all\n',
      '* Features\n\n  * scan\n',
      '* Fixes\n\n  * retry\n  * io: close ``fd_``\n',
      '* Other changes\n\n  * docs: explain\n',
      '* Contributors: Dev One\n',
    ].join('\n'),
  );
  expect(checkChangelog(repo.read())).toEqual([]);
  expect(docutils([repo.read()])[0]).toMatchObject({ warnings: [], constructs: [] });
});

test.each([
  ['1.2.3', 'docs: explain', '1.2.4', 'no commit is a feature'],
  ['1.2.3', 'feat(io): scan', '1.3.0', '"feat(io): scan" is a feature'],
  ['1.2.3', 'fix!: drop', '2.0.0', '"fix!: drop" is a breaking change'],
  ['0.2.3', 'fix!: drop', '0.3.0', 'is a minor release'],
])('--bump auto from %s, with "%s", gives %s', SLOW, async (version, subject, next, cause) => {
  const repo = repository(packageFiles('', { version, sections: [section(`${version} (2024-01-10)`)] }), version);
  for (const each of [subject, 'feat!: hidden [skip changelog]']) repo.commit(each);
  expect(await call(repo, status, { bump: 'auto' })).toMatchObject({
    packages: [{ nextVersion: next }],
    said: expect.stringContaining(cause),
  });
});

test('a contributor is one person, with a whole name, and no assistant', SLOW, async () => {
  const repo = repository();
  repo.commit('One', undefined, '--author', 'Zeller, Ada <ada@example.org>');
  repo.commit('Two', undefined, '--author', 'roe <roe@example.org>');
  await call(repo, generate);
  const helpers = [
    'Robin Roe <ROE@example.org>',
    'Claude <noreply@anthropic.com>',
    'Claude Dupont <c@example.org>',
    'Copilot <1+Copilot@users.noreply.github.com>',
  ];
  repo.commit(
    `Three\n\n${helpers.map((each) => `Co-authored-by: ${each}`).join('\n')}`,
    undefined,
    '--author',
    'Zeller, Ada <ada@example.org>',
  );
  await call(repo, generate);
  expect(parseChangelog(repo.read()).pending.contributors).toEqual(['Claude Dupont', 'Zeller, Ada', 'roe']);
});

test('--only-merges lists a squashed pull request, and names a commit that came in none', async () => {
  const repo = repository();
  for (const subject of ['Squashed (#4)', 'Direct']) repo.commit(subject);
  expect((await call(repo, generate, { onlyMerges: true, skipContributors: true })).said).toMatch(
    /no pull request.*\n.* Direct/,
  );
  expect(repo.read()).toContain('-\n* Squashed (#4)\n\n');
});

test('with nothing new no file changes, and a pending section out of place draws a warning', async () => {
  const repo = repository({
    ...packageFiles('idle'),
    ...packageFiles('sonar', { sections: [release(), section('Forthcoming')] }),
  });
  repo.commit('Outside any package');
  expect(await call(repo, generate)).toMatchObject({ files: [], said: expect.stringContaining('Move it to the top') });
});

test.each([
  ['upstream before all', ['a/x', 'a/x'], { upstream: 'u/y', origin: 'a/x' }, 'u/y', 2],
  [
    'the project that origin is a fork of',
    ['team/robot', 'other/template', ''],
    { origin: 'me/robot' },
    'team/robot',
    1,
  ],
  ["origin before one package's template", ['other/template', ''], { origin: 'acme/robot' }, 'acme/robot', 1],
  ['the other packages before one', ['other/template', 'a/x', 'a/x'], {}, 'a/x', 1],
  ['nothing where two disagree', ['a/x', 'b/y'], {}, undefined, 2],
])('links go to %s', (_, urls, remotes, project, dissenters) => {
  const address = (each) => `https://example.org/${each}`;
  const manifests = urls.map((url) =>
    parseManifest(manifest().replace('</package>', url ? `<url type="repository">${address(url)}</url>$&` : '$&')),
  );
  const { project: chosen, otherManifests } = chooseProject(
    manifests,
    new Map(Object.entries(remotes).map(([name, url]) => [name, address(url)])),
  );
  expect([chosen && projectUrl(chosen), otherManifests.length]).toEqual([project && address(project), dissenters]);
});

test('the library adds to and stamps the pending section', () => {
  const added = addEntry(addEntry(null, 'Pass *args', { name: 'sonar' }), 'Two');
  expect(stampChangelog(added, { version: '1.0.0', date: '2024-01-10' })).toBe(
    changelog('sonar', release('* Pass \\*args', '* Two')),
  );
  expect(addEntry(`\ufeff${release()}`, 'One')).toMatch(/^\ufeffForthcoming/);
  expect(() => stampChangelog(release(), { version: '1.1.0', date: '2024-02-01' })).toThrow(/no pending section/);
  expect(() => stampChangelog(section('2.0.0 (forthcoming)'), { version: '1.1.0', date: '2024-02-01' })).toThrow(
    /says 2.0.0/,
  );
});

test('a link in Markdown becomes one in RST, and its commit counts as listed', SLOW, async () => {
  const repo = repository();
  repo.commit('Follow [the guide](https://example.org/a_b)');
  await call(repo, generate);
  expect(repo.read()).toContain('* Follow `the guide <https://example.org/a_b>`_\n');
  expect((await call(repo, status)).packages[0].commits).toMatchObject([{ reason: 'the section lists it' }]);
  expect(checkChangelog(addEntry(release(), 'See [this](https://example.org)'))).toEqual([]);
});
