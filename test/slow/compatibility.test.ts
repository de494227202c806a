/**
 * What was released, used as a program or a repository of that time uses it. The last test is for commit ee1b9c4, and
 * the others for 6a7c17c. Each passes on its commit too. Additions never fail them; a failure breaks somebody's pipeline.
 */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { runAction } from '../support/action';
import { folderWith, read, release, ROOT, section } from '../support/files';
import { rep132 } from '../support/programs';
import { repository, withRemote } from '../support/repository';

const MANIFEST = `<package format="3"><name>sonar_driver</name><version compatibility="1.0.0">1.0.0</version>
<description>A driver</description><maintainer email="team@example.org">Team</maintainer><license>MIT</license>
<url type="repository">https://github.com/rover/sonar</url></package>\n`;
const FIRST = section('0.9.0 (2023-05-06)', '* First');
const SECOND = release('* See `this <https://example.org>`_', '* Contributors: Ann');
const PENDING = section('Forthcoming', '* Next');
const filesWith = (...sections) => ({ 'package.xml': MANIFEST, 'CHANGELOG.rst': sections.join('\n') });
const FILES = filesWith(PENDING, SECOND, FIRST);

/** Runs the command, and returns what it printed. */
function output(cwd, args, status = 0) {
  const result = rep132(cwd, args);
  expect(result, result.stderr).toMatchObject({ status });
  return result.stdout;
}

const json = (...args) => JSON.parse(output(...args));
const [TEXT, NUMBER] = [expect.any(String), expect.any(Number)];
const holding = (...items) => expect.arrayContaining(items.map((item) => expect.objectContaining(item)));

const BODY = [
  {
    type: 'list',
    ordered: false,
    items: [
      {
        marker: '*',
        body: [
          {
            type: 'paragraph',
            spans: [
              { type: 'text', text: 'See ' },
              { type: 'link', text: 'this', url: 'https://example.org' },
            ],
          },
        ],
      },
      {},
    ],
  },
];
const MODEL = {
  package: null,
  pending: { version: null, line: 1, endLine: NUMBER, contributors: [], body: [{ type: 'list' }] },
  releases: [
    {
      version: '1.0.0',
      timestamp: { iso: '2024-01-10', precision: 'day', offsetMinutes: null, epoch: 1704844800 },
      releasedBy: null,
      line: 5,
      endLine: NUMBER,
      contributors: ['Ann'],
      body: BODY,
    },
    { version: '0.9.0' },
  ],
};
const MANIFEST_MODEL = {
  format: 3,
  name: 'sonar_driver',
  version: '1.0.0',
  compatibility: '1.0.0',
  maintainers: [{ name: 'Team', email: 'team@example.org' }],
  urls: [{ type: 'repository', url: 'https://github.com/rover/sonar' }],
  buildType: 'catkin',
};
const FINDING = { line: 3, column: 3, endColumn: NUMBER, rule: 'rst-unknown-target', message: TEXT, fixable: true };

test('the exports, with their arguments', () => {
  const library = createRequire(join(ROOT, 'package.json'))('rep132');
  const { parseChangelog, parseManifest, checkChangelog, fixChangelog, renderDebian, renderRpm } = library;
  const [changelog, manifest] = [parseChangelog(FILES['CHANGELOG.rst']), parseManifest(MANIFEST)];
  expect({ changelog, manifest }).toMatchObject({ changelog: MODEL, manifest: MANIFEST_MODEL });

  const faulty = release('* gain_');
  expect(checkChangelog(faulty, { file: 'a.rst', manifest, rules: { 'rst-unknown-target': 'info' } })).toEqual(
    holding({ ...FINDING, file: 'a.rst', severity: 'info' }),
  );
  expect(fixChangelog(faulty)).toBe(release('* gain\\_'));
  expect(fixChangelog(faulty, { rules: { 'rst-unknown-target': 'off' } })).toBe(faulty);

  const options = { rosDistro: 'jazzy', increment: '2', distribution: 'noble', urgency: 'low', limit: 1 };
  expect(renderDebian(changelog, { manifest, ...options, date: '2024-02-03' })).toMatch(
    /^ros-jazzy-sonar-driver \(1.0.0-2noble\) noble; urgency=low\n[^]*<team@example.org> {2}Sat, 03 Feb 2024 .*\n+$/,
  );
  const bare = { name: 'sonar', maintainer: { name: 'Bo', email: 'bo@example.org' } };
  const undated = parseChangelog(section('1.0.0', '* First'));
  expect(renderRpm(undated, { ...bare, tagDate: () => '2024-02-03T12:00:00Z' })).toContain('Feb 03 2024 Bo <bo@');
  expect(renderRpm(undated, { ...bare, sourceDateEpoch: 1704888000 })).toContain('Jan 10 2024');
  expect(renderRpm(changelog, { ...bare, template: '{{name}}' })).toBe('sonar');
  const warnings = [];
  expect(renderRpm(null, { manifest, now: 1704888000, onWarning: (each) => warnings.push(each) })).toContain('Jan 10');
  expect(warnings).toEqual(holding({ message: TEXT }));

  expect(() => parseManifest('<package>\n<')).toThrow(library.InputError);
  expect(() => parseManifest('<package>\n<')).toThrow(expect.objectContaining({ name: 'InputError', line: 2 }));
  expect(() => checkChangelog('', { rules: { nope: 'off' } })).toThrow(library.RunError);
});

const RULE_IDS = `changelog-misnamed changelog-missing conflict-marker date-ambiguous date-impossible date-in-future
  date-missing date-not-iso entry-required file-encoding heading-near-miss heading-not-a-title limit-exceeded
  maintainer-cannot-sign no-block-quote no-definition-list no-doctest-block no-field-list no-line-block no-literal-block
  no-option-list no-subsection no-table non-breaking-space package-name pending-duplicate pending-not-first
  released-section-edited rst-duplicate-target rst-long-line rst-malformed-markup rst-malformed-title
  rst-misplaced-title rst-misplaced-transition rst-missing-literal-block rst-short-underline rst-unclosed-markup
  rst-undefined-substitution rst-unexpected-indent rst-unexpected-unindent rst-unknown-directive rst-unknown-role
  rst-unknown-target sub-bullet-spacing title-mismatch unknown-rule unreadable-file version-ahead version-duplicate
  version-gap version-mismatch version-missing version-order`.split(/\s+/);

test('the rule ids, .rep132.json and the comment rep132-disable', () => {
  const rules = { ...Object.fromEntries(RULE_IDS.map((id) => [id, 'error'])), 'version-gap': 'off' };
  const cwd = folderWith({
    ...filesWith(release('* gain_', '* *a', '', '.. rep132-disable: no-table, rst-unclosed-markup')),
    'old/CHANGELOG.rst': release('* gain_'),
    '.rep132.json': JSON.stringify({ $schema: 'schema.json', ignore: ['old/**'], rules }),
  });
  const { findings } = json(cwd, 'check . old --format json', 1);
  expect(findings.filter(({ rule }) => RULE_IDS.includes(rule))).toMatchObject([
    { ...FINDING, file: 'CHANGELOG.rst', severity: 'error' },
  ]);
  expect(output(cwd, 'rules no-table')).toContain('no-table');
});

test('check: its flags, formats and exit codes', () => {
  const { root, write } = repository(filesWith(release('* gain_')));
  expect(output(root, 'check --strict --no-fold --no-color --format text', 1)).toMatch(/^CHANGELOG.rst:3:3: warning: /);
  expect(json(root, 'check --fix --dry-run --format json')).toMatchObject({
    fixed: [{ path: 'CHANGELOG.rst', diff: expect.stringContaining('+* gain\\_') }],
  });
  write({ 'other.json': '{"rules": {"rst-unknown-target": "error"}}' });
  expect(output(root, 'check --config other.json --format github', 1)).toMatch(/^::error file=CHANGELOG.rst,line=3,/m);
  expect(json(root, 'check --since HEAD --require-entry --format sarif', 1)).toMatchObject({
    version: '2.1.0',
    runs: [{ results: [{ ruleId: 'entry-required' }] }],
  });
  output(root, 'check -n', 2);
});

test('parse: the keys for one package and for several', () => {
  const cwd = folderWith({ 'a/package.xml': MANIFEST, 'a/CHANGELOG.rst': FILES['CHANGELOG.rst'] });
  const model = { ...MODEL, file: 'a/CHANGELOG.rst', manifest: MANIFEST_MODEL };
  expect(json(cwd, 'parse a')).toMatchObject(model);
  expect(json(cwd, 'parse')).toMatchObject({ packages: [model] });
});

test.each([
  ['debian', '--distribution noble --urgency low', { distribution: 'noble', urgency: 'low' }, '--update', ''],
  ['rpm', '--increment 2', {}, '--spec', 'Name: sonar_driver\nVersion: 1.0.0\nRelease: 1\n\n%changelog\n'],
])('%s: its flags and its template context', (command, own, context, update, existing) => {
  const cwd = folderWith({
    ...FILES,
    'bare/CHANGELOG.rst': SECOND,
    'history.json': '{"1.0.0": ["Bo", "bo@example.org"]}',
    't.hbs': '{{name}}{{#each entries}} {{upstreamVersion}} {{signer.name}}{{/each}}',
    existing,
  });
  const flags = '--ros-distro jazzy --increment 2 --releaser-history history.json --date 2024-02-03 --limit 1 --strict';
  expect(json(cwd, `${command} ${flags} ${own} --print-context`)).toMatchObject({
    ...context,
    name: 'sonar_driver',
    source: 'ros-jazzy-sonar-driver',
    entries: [
      {
        version: expect.stringMatching(/^1.0.0-2/),
        upstreamVersion: '1.0.0',
        date: expect.stringMatching(/^Sat.*03.*2024/),
        epoch: NUMBER,
        ...(command === 'debian' ? { offsetMinutes: 0 } : {}),
        signer: { name: 'Bo', email: 'bo@example.org' },
        changes: expect.stringContaining('See this'),
        body: BODY,
      },
    ],
  });
  const bare = ['bare', '--name', 'lidar', '--maintainer', 'Cy <cy@example.org>', '--template', 't.hbs'];
  output(cwd, [command, ...bare, command === 'rpm' ? '-o' : '--output', 'out']);
  expect(read(cwd, 'out')).toBe('lidar 1.0.0 Cy');
  output(cwd, `${command} --output-dir all`);
  expect(read(cwd, `all/sonar_driver/${command}/changelog`)).toContain('1.0.0-1');
  output(cwd, `${command} ${update} existing`);
  expect(read(cwd, 'existing')).toContain('See this');
});

test('render: its flags, its template context and its helpers', () => {
  const helpers = '{{markdown body}}|{{html body}}|{{text body}}';
  const cwd = folderWith({
    'a/package.xml': MANIFEST,
    'a/CHANGELOG.rst': FILES['CHANGELOG.rst'],
    'b/package.xml': MANIFEST.replace('sonar_driver', 'lidar'),
    'b/CHANGELOG.rst': FILES['CHANGELOG.rst'],
    't.hbs': `{{escapeMarkdown title}} {{underline title "="}} {{#each releases}}{{#each groups}}{{join packages "+"}} ${helpers}{{/each}}{{/each}}`,
  });
  const named = { label: '1.0.0', anchor: 'v1.0.0' };
  const groups = [{ body: [{ type: 'list' }], packages: [TEXT, TEXT], many: false }];
  const dated = { version: '1.0.0', date: '2024-01-10', epoch: NUMBER, title: '1.0.0 (2024-01-10)' };
  expect(json(cwd, 'render --format html --from 0.9.0 --to 1.0.0 --title Notes --print-context')).toMatchObject({
    title: 'Notes',
    single: false,
    workspace: true,
    releases: [{ ...named, ...dated, groups, contributors: ['Ann'] }, { version: '0.9.0' }],
    packages: [{ name: 'lidar', releases: [named, {}] }, { name: 'sonar_driver' }],
    timeline: { description: TEXT, marks: expect.any(Array), years: expect.any(Array) },
  });
  output(cwd, 'render --release latest --title *a* --template t.hbs --format markdown -o out');
  expect(read(cwd, 'out')).toMatch(/^\\\*a\\\* === lidar\+sonar_driver .*\[this\]\([^]*<a href=[^]*\|.*See this/);
  output(cwd, 'render a --release forthcoming --format text --output out');
  expect(read(cwd, 'out')).toContain('Next');
});

test('import: its flags', () => {
  const cwd = folderWith({ 'a.md': '## 1.0.0 - 2024-01-10\n- First\n', out: 'old' });
  output(cwd, 'import a.md --from markdown --name lidar --force --output out');
  expect(read(cwd, 'out')).toMatch(/Changelog for package lidar[^]*1.0.0 \(2024-01-10\)/);
  expect(output(cwd, 'import a.md -o -')).toContain('First');
});

const planOf = (diff, more = {}) => ({
  dryRun: true,
  files: holding({ path: 'CHANGELOG.rst', created: false, diff: expect.stringMatching(diff) }),
  git: expect.any(Array),
  ...more,
});

test('generate, add and tag: their flags and plans, and the comment rep132-generated-through', () => {
  const repo = repository(filesWith(SECOND));
  const seen = repo.commit('Reworded since');
  repo.commit('Draft', filesWith(section('Forthcoming', '* Next', '', `.. rep132-generated-through: ${seen}`), SECOND));
  repo.commit('Fix the drift, X-7\n\nIt was the gain.');
  const links = '--link-template X-=https://example.org/{id}';
  const plan = json(repo.root, `generate --skip-merges --full-messages --skip-contributors ${links} -ny --format json`);
  expect(plan).toMatchObject(
    planOf(/Fix the drift[^]*example.org\/7[^]*It was the gain[^]*rep132-generated-through: /),
  );
  expect(plan.files[0].diff).not.toMatch(/Reworded|Dev One/);
  expect(json(repo.root, 'generate --since 1.0.0 --only-merges --dry-run --non-interactive --format json').dryRun).toBe(
    true,
  );
  expect(json(repo.root, 'generate -a --all --print-root --format json').text).toContain('Fix the drift');

  const common = '-n --dry-run -y --non-interactive --format json';
  expect(json(repo.root, `add X-8 . ${links} ${common}`)).toMatchObject(planOf(/example.org\/8/));
  expect(json(repo.root, `tag --version 1.1.0 --date 2024-02-03 ${common}`)).toMatchObject(
    planOf(/\+1.1.0 \(2024-02-03\)/, { version: '1.1.0' }),
  );
  expect(json(repo.root, `tag --bump major ${common}`).version).toBe('2.0.0');
});

test('release: its flags and plan, and the way through a pull request', () => {
  const repo = repository(FILES);
  const remote = withRemote(repo);
  const flags = '--bump minor --date 2024-02-03 -t v --no-push --no-color -n --dry-run -y --non-interactive';
  const plan = json(repo.root, `release ${flags} --format json`);
  expect(plan).toMatchObject(planOf(/\+1.1.0 \(2024-02-03\)/, { version: '1.1.0', tag: 'v1.1.0' }));
  expect(plan.git).toContainEqual(expect.arrayContaining(['tag', 'v1.1.0']));

  output(repo.root, 'release --version 1.2.0 --no-tag --keep-compatibility');
  expect(repo.read('package.xml')).toContain('<version compatibility="1.0.0">1.2.0<');
  repo.git('push', '-q');
  output(repo.root, 'release --finish --tag-prefix v');
  expect(remote.git('tag')).toBe('1.0.0\nv1.2.0');
});

test('a release that .git/REP132_UNPUSHED records is pushed, and not made again', () => {
  const repo = repository(FILES);
  const remote = withRemote(repo);
  const stamped = filesWith(section('1.0.1 (2024-02-03)', '* Next'), SECOND, FIRST);
  const commit = repo.commit('1.0.1', { ...stamped, 'package.xml': MANIFEST.replace('>1.0.0<', '>1.0.1<') });
  repo.git('tag', '1.0.1');
  repo.write({ '.git/REP132_UNPUSHED': '1.0.1 1.0.1\n' });
  output(repo.root, 'release -y');
  expect(remote.git('rev-parse', 'main', '1.0.1^{commit}')).toBe(`${commit}\n${commit}`);
  expect(existsSync(join(repo.root, '.git/REP132_UNPUSHED'))).toBe(false);
});

test('the inputs and outputs of the Action', () => {
  const clone = repository({ 'a/package.xml': MANIFEST, 'a/CHANGELOG.rst': SECOND, 'b/CHANGELOG.rst': SECOND });
  const base = clone.git('rev-parse', 'HEAD');
  clone.commit('Change', {
    'a/a.py': '',
    'b/CHANGELOG.rst': `${section('Forthcoming', '* gain_')}\n${SECOND}`,
    'own.json': '{"rules": {"entry-required": "warning"}}',
  });
  const inputs = { path: 'a\nb', since: base, strict: 'true', 'require-entry': 'true', config: 'own.json' };
  expect(runAction({ clone, name: 'push', event: {} }, inputs)).toMatchObject({
    status: 1,
    outputs: { errors: '0', warnings: '2', findings: '2', base },
  });
  const defaults = { path: '.', since: 'auto', strict: 'false', 'require-entry': 'false', config: '' };
  expect(parseYaml(read(ROOT, 'action.yml')).inputs).toMatchObject(
    Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, { default: value }])),
  );
});

test('the hooks of pre-commit', () => {
  const repo = repository(filesWith(SECOND));
  const hooks = parseYaml(read(ROOT, '.pre-commit-hooks.yaml'));
  const runHook = (id, entry) => {
    const hook = hooks.find((each) => each.id === id);
    expect('a/CHANGELOG.rst').toMatch(new RegExp(hook.files));
    repo.write(filesWith(section('Forthcoming', ...entry), SECOND));
    repo.git('add', '-A');
    return rep132(repo.root, [...hook.entry.split(' ').slice(1), 'CHANGELOG.rst']).status;
  };
  expect(runHook('rep132-check', ['>>> 1 + 1'])).toBe(1);
  runHook('rep132-fix', ['* gain_']);
  expect(repo.read()).toContain('gain\\_');
});

test('format version 2: the comment rep132-offered, and the config keys generate and release', () => {
  const config = {
    generate: { exclude: ['^ci:'], excludeAuthors: ['^Robot'], group: true },
    release: {
      tag: 'v{version}',
      message: 'Release {tag}',
      signoff: true,
      versionFiles: [{ path: 'about', pattern: 'is {version}' }],
    },
  };
  const repo = repository(
    { ...filesWith(SECOND), '.rep132.json': JSON.stringify(config), about: 'is 1.0.0' },
    'v1.0.0',
  );
  const author = ['--author', 'Some Author <author@example.org>', '--date', '2024-03-05T12:00:00+01:00'];
  repo.commit('Fix the drift', undefined, ...author);
  // A rebase has replaced the commit of the first marker, so only the fingerprint in the second is left.
  const markers = [`.. rep132-generated-through: ${'a'.repeat(40)}`, '.. rep132-offered: 8d070ca8e58a'];
  repo.commit('Draft', filesWith(section('Forthcoming', '* Reworded', '', ...markers), SECOND));
  repo.commit('ci: cache');
  repo.commit('Sync', undefined, '--author', 'Robot <robot@example.org>');
  repo.commit('feat: add a filter');

  output(repo.root, 'release --generate --no-push -y');
  expect(repo.read()).toMatch(/Features[^]*add a filter/i);
  expect(repo.read()).not.toMatch(/drift|cache|Sync/);
  expect(repo.git('log', '-1', '--format=%B', 'v1.0.1')).toMatch(/^Release v1.0.1\n\nSigned-off-by: /);
  expect(repo.read('about')).toBe('is 1.0.1');
});
