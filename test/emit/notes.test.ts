import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { render as renderCommand } from '../../src/commands/render';
import { toMarkdown } from '../../src/emit/notes/markdown';
import { renderNotes } from '../../src/emit/notes/notes';
import { collectSources, sectionBody } from '../../src/emit/notes/sources';
import { parseChangelog } from '../../src/index';
import { folderWith, manifest, read, release, ROOT, section } from '../support/files';
import { rstDocument, sample, trickyLine } from '../support/generators';
import { testRstNotes } from '../support/notes';
import { rep132 } from '../support/programs';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

const render = async (options, cwd = ROOT) => (await renderCommand(cwd, { path: 'samples/rover', ...options })).text;
const headingsOf = (text) => text.match(/(?<=^#{2,3} ).+/gm);
const labels = async (options) => (await render(options)).match(/(?<=^## )\S+/gm);

/** Packages, each with its sections as a title and lines. */
const named = (packages) =>
  Object.entries(packages).map(([name, sections]) => ({
    name,
    changelog: parseChangelog(sections.map((lines) => section(...lines)).join('\n')),
  }));

const DISTRIBUTION = named({
  tools: [
    ['Forthcoming', '* Soon'],
    ['0.4.0 (2024-04-12)', '* Recent'],
    ['0.3.0 (2023-01-01)', '* Contributors: Ann'],
  ],
  core: [
    ['2.0.0 (2019-05-01)', '* Big'],
    ['0.4.0 (2018-01-10)', '* Ancient'],
  ],
});

test('one release in Markdown is ready for release notes', SLOW, () => {
  expect(rep132(ROOT, 'render samples/rover/sonar_driver --release latest').stdout).toBe(
    '## 1.2.0 (2025-03-14)\n\n- Filter echoes ([#42](https://example.org/rover/rover/issues/42))\n  - Cuts false readings by 30%\n- Build on Jazzy\n',
  );
});

test('chooses by version, or by a range of versions or days', async () => {
  expect(await labels({})).toEqual(['Forthcoming', '1.2.0', '1.1.1', '1.1.0', '1.0.0']);
  expect(await labels({ release: 'forthcoming' })).toEqual(['Forthcoming']);
  expect(await labels({ from: '1.1.0', to: 'v1.1.1' })).toEqual(['1.1.1', '1.1.0']);
  expect(await labels({ from: '2024-06-20', to: '2024-09-02' })).toEqual(['1.1.1', '1.1.0']);
  expect(await labels({ from: '2024-6-21', to: '1.1.1' })).toEqual(['1.1.1']);
  await expect(render({ release: '9.0.0' })).rejects.toMatchObject({
    name: 'InputError',
    file: 'samples/rover',
    message: expect.stringContaining('from 1.0.0 to 1.2.0'),
  });
  await expect(render({ from: '2030-01-01' })).rejects.toThrow('from 2023-11-05 to 2025-03-14');
});

test.each([
  [{ release: 'x' }, '"x" is not a valid version for --release'],
  [{ to: '2024-02-30' }, '"2024-02-30" is not a valid version or date for --to'],
  [{ release: 'latest', from: '1.0.0' }, 'exclude each other'],
  [{ by: 'x' }, 'Use release, package'],
  [{ format: 'pdf' }, 'Use markdown, html, text, rst'],
])('the options %j are at fault, and no file', async (options, message) => {
  const error = { name: 'RunError', file: undefined, message: expect.stringContaining(message) };
  await expect(render(options)).rejects.toMatchObject(error);
  expect(() => renderNotes(DISTRIBUTION, options)).toThrow(message);
});

test('a range of days warns of each release with no date that could be in it', () => {
  const titles = ['5.0.0', '4.0.0 (2025-01-01)', '3.0.0', '2.1.0 (2024-01-01)', '2.0.0 (2020-01-01)', '1.0.0'];
  const warnings = [];
  const text = renderNotes(named({ aa: titles.map((title) => [title, '* a']) }), {
    from: '2023-01-01',
    to: '2024-12-31',
    onWarning: (warning) => warnings.push(warning),
  });
  expect(headingsOf(text)).toEqual(['2.1.0 (2024-01-01)']);
  expect(warnings).toEqual([{ file: 'aa', line: 9, message: expect.stringMatching(/^3.0.0 has no date/) }]);
});

test('a workspace lists a shared change once, leaves out unchanged packages, and merges contributors', () => {
  const title = '1.0.0 (2024-01-10)';
  const packages = named({
    aa: [[title, '* Shared', '  change', '* Own', '* Contributors: Bo, Ann']],
    bb: [[title, '* Shared change', '* Contributors: Cy, Ann']],
    cc: [[title]],
  });
  expect(renderNotes(packages, { format: 'text', release: '1.0.0' })).toBe(
    `${release()}\n[aa]\n* Own\n\n[Several packages]\n* Shared\n  change (aa, bb)\n\nContributors: Ann, Bo, Cy\n`,
  );
});

test.each(['markdown', 'html', 'text', 'rst'])('in %s, a name with a comma reads as one person', (format) => {
  const packages = named({
    aa: [['1.0.0 (2024-01-10)', '* a', '* Contributors: "Doe, Jo", Ann']],
    bb: [['1.0.0 (2024-01-10)', '* Contributors: Eve, "Doe, Jo"']],
  });
  expect(renderNotes(packages, { format }).replaceAll('&quot;', '"')).toContain('Contributors: Ann, "Doe, Jo", Eve');
});

test('packages with versions of their own are in order of date, each under its own', () => {
  expect(headingsOf(renderNotes(DISTRIBUTION)).join('|')).toBe(
    'Forthcoming|tools|0.4.0 (2024-04-12)|tools|0.3.0 (2023-01-01)|2.0.0 (2019-05-01)|core|0.4.0 (2018-01-10)|core',
  );
  expect(renderNotes(DISTRIBUTION)).toContain('No changes in tools.');
  expect(headingsOf(renderNotes(DISTRIBUTION, { release: 'latest' }))).toEqual(['0.4.0 (2024-04-12)', 'tools']);
});

test('packages that are released together stay in order of version, and share no date that one lacks', () => {
  const packages = named({
    aa: [
      ['2.0.0 (2024-01-01 10:00)', '* a'],
      ['1.0.1 (2024-06-01)', '* Backport'],
    ],
    bb: [
      ['2.0.0 (2024-01-01 11:00)', '* a'],
      ['1.0.1', '* Undated'],
    ],
  });
  expect(headingsOf(renderNotes(packages)).join('|')).toBe(
    '2.0.0 (2024-01-01)|All 2 packages|1.0.1 (2024-06-01)|aa|1.0.1|bb',
  );
  expect(headingsOf(renderNotes(packages, { release: 'latest' }))).toEqual(['2.0.0 (2024-01-01)', 'All 2 packages']);
});

test('by package, each has its releases that changed it', () => {
  expect(renderNotes(DISTRIBUTION, { by: 'package', from: '2019-01-01', title: 'Jazzy' })).toBe(
    '# Jazzy\n\n## core\n\n### 2.0.0 (2019-05-01)\n\n- Big\n\n## tools\n\n### 0.4.0 (2024-04-12)\n\n- Recent\n',
  );
  expect(renderNotes(DISTRIBUTION, { by: 'package', release: 'latest', format: 'text' })).toBe(
    'core\n----\n\n2.0.0 (2019-05-01)\n* Big\n\ntools\n-----\n\n0.4.0 (2024-04-12)\n* Recent\n',
  );
  expect(renderNotes(DISTRIBUTION, { by: 'package', release: '0.3.0' })).toBe('No changes.\n');
});

test('HTML is one page with anchors, an index and a timeline, and loads nothing', async () => {
  const page = await render({ format: 'html' });
  const ids = [...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
  expect(ids).toEqual(['forthcoming', 'v1.2.0', 'v1.1.1', 'v1.1.0', 'v1.0.0']);
  expect(page).toContain('<summary>rover_msgs</summary>');
  expect(page.match(/class="release"/g)).toHaveLength(4);
  expect(page).not.toMatch(/<script|<link|src=|url\(|@import/);
});

test.each(['release', 'package'])('by %s, each link in a page leads to one place', (by) => {
  const page = renderNotes([...DISTRIBUTION, DISTRIBUTION[0]], { format: 'html', by });
  const ids = [...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
  expect(ids).toContain(by === 'release' ? 'v0.4.0-2018-01-10' : 'tools-2.v0.4.0');
  expect([...new Set([...page.matchAll(/href="#([^"]+)"/g)].map(([, id]) => id))].sort()).toEqual(ids.sort());
});

test('text stays text, and only web and mail addresses become links', () => {
  const changelog = parseChangelog(
    release('* <script>x</script> `a <javascript:alert(1)>`_ `b <https://e.org/"x>`_ https://e.org/c.'),
  );
  expect(renderNotes(changelog, { format: 'html' })).toContain(
    '<p>&lt;script&gt;x&lt;/script&gt; a &lt;javascript:alert(1)&gt; <a href="https://e.org/&quot;x">b</a> <a href="https://e.org/c">https://e.org/c</a>.</p>',
  );
  expect(renderNotes(changelog)).toContain(
    '- \\<script>x\\</script> a \\<javascript:alert(1)> [b](https://e.org/"x) <https://e.org/c>.',
  );
  expect(renderNotes(changelog, { format: 'rst' })).toContain('``javascript:alert(1)``');
});

testRstNotes(10);

test('the library warns of caveats, and refuses them if it is strict', () => {
  const warnings = [];
  const packages = named({
    aa: [
      ['v1.1.0 (2024-02-01)', '* Lost'],
      ['1.0.0 (2024-01-10)', '* a'],
    ],
  });
  const rules = { 'heading-near-miss': 'error' };
  expect(renderNotes(packages, { rules, onWarning: (warning) => warnings.push(warning) })).toContain('## 1.0.0');
  expect(warnings).toEqual([{ file: 'aa', line: 1, message: expect.stringContaining('[heading-near-miss]') }]);
  expect(() => renderNotes(packages[0].changelog, { rules, strict: true })).toThrow('[heading-near-miss]');
});

test.each(['markdown', 'html', 'text', 'rst'])(
  '%s is the same in pieces, in a file, and from a copy of its template',
  async (format) => {
    const cwd = folderWith();
    for (const by of ['release', 'package']) {
      const options = { format, by, title: 'a\0b' };
      const pieces = [];
      await render({ ...options, onText: (piece) => pieces.push(piece) });
      await render({ ...options, output: `${cwd}/notes` });
      const whole = await render({ ...options, template: `templates/${format}.hbs` });
      expect(pieces.length).toBeGreaterThan(2);
      expect([pieces.join(''), read(cwd, 'notes')]).toEqual([whole, whole]);
    }
  },
);

test('long notes reach their file whole', async () => {
  const cwd = folderWith(
    packageFiles('', { sections: [release('* a'), section('0.9.0', `* ${'速'.repeat(400_000)}`)] }),
  );
  await render({ path: '.', output: 'notes.md' }, cwd);
  expect(read(cwd, 'notes.md') === (await render({ path: '.' }, cwd))).toBe(true);
});

test('never writes over a changelog that it renders', async () => {
  const cwd = folderWith(packageFiles(''));
  await expect(render({ path: '.', output: './CHANGELOG.rst' }, cwd)).rejects.toThrow('cannot be the output');
  await render({ path: '.', output: 'notes.rst' }, cwd);
  expect(read(cwd, 'notes.rst')).toContain('\n------------------\n\n* First release\n');
});

test('names a changelog that stands outside the packages', async () => {
  const cwd = folderWith({ 'CHANGELOG.rst': release('* a'), 'a/package.xml': manifest() });
  await expect(render({ path: '.' }, cwd)).rejects.toThrow('"rep132 render CHANGELOG.rst"');
  await expect(render({ path: 'a' }, cwd)).rejects.toThrow('there is no CHANGELOG.rst');
  expect(await render({ path: 'CHANGELOG.rst' }, cwd)).toContain('- a');
});

test('the command warns of a caveat, and writes nothing if it is strict', async () => {
  const cwd = folderWith(packageFiles('', { sections: [release('* a', '', '<<<<<<< HEAD')] }));
  expect(await renderCommand(cwd)).toMatchObject({ exitCode: 0, messages: [{ severity: 'warning' }] });
  expect(await renderCommand(cwd, { strict: true })).toMatchObject({ exitCode: 1, text: '' });
});

test('the stored body of a section comes back as it was', () => {
  const texts = [...sample(rstDocument, 40), release('* \x01 \ud800 速 "},{"type":"text","text":" ","url":"')];
  for (const text of texts) {
    const [first] = parseChangelog(text).releases;
    const [{ sections }] = collectSources([{ changelog: { package: null, pending: null, releases: [first] } }]);
    expect(sections.map(sectionBody)).toEqual([first.body]);
  }
});

test('in Markdown, a word with @ is code, so that GitHub notifies nobody', () => {
  const lines = ['* Fix @param, *the @a/b_c* and ``@d`` for me@example.org', '* Contributors: @ann'];
  const notes = renderNotes(parseChangelog(release(...lines)));
  expect(notes).toContain('- Fix `@param`, *the `@a/b_c`* and `@d` for me@example.org');
  expect(notes).toContain('Contributors: `@ann`');
});

test('a Markdown reader gets any text back as text', () => {
  for (const lines of sample(trickyLine, 120).map((line, index, all) => `${line}\n${all[index - 1] ?? 'a'}`)) {
    const [paragraph, ...more] = fromMarkdown(
      toMarkdown([{ type: 'paragraph', spans: [{ type: 'text', text: lines }] }]),
    ).children;
    const text = paragraph.children
      .map((node) => (node.type === 'link' ? node.url : node.type === 'text' ? node.value : node.type))
      .join('');
    expect([paragraph.type, text, more]).toEqual(['paragraph', lines, []]);
  }
});

test.each([
  ['* :wrench: Tune', '- :wrench: Tune'],
  ['* :bug: :fire: Tune', '- :bug: :fire: Tune'],
  ['* Squash\n\n  * one\n\n  ---------', '- Squash\n  - one'],
  ['* :wrench: Tune\n  the wheel\n  * left', '- :wrench: Tune\n  the wheel\n  - left'],
  ['* :bug: Fix\n  :art: Format\n* :tada:', '- :bug: Fix\n  :art: Format\n- :tada:'],
])('the code of an emoji keeps its colons, case %#', (written, markdown) => {
  expect(toMarkdown(parseChangelog(release(written)).releases[0].body)).toBe(markdown);
});

test('no control character gets through a template', () => {
  const template = '{{#each releases}}{{#each groups}}{{body.[0].spans.[0].text}}{{/each}}{{/each}}';
  expect(renderNotes(parseChangelog(release('a\x07b\x1b[31mc')), { template })).toBe('a bc');
});

test('a template gets the context and the helpers, and is escaped if it is HTML', async () => {
  const template = '{{title}}{{#each releases}}{{#each groups}}|{{markdown body}}{{/each}}{{/each}}';
  const cwd = folderWith({ ...packageFiles(''), 'a.hbs': template, 'a.html.hbs': template });
  const options = { path: '.', title: 'a&b' };
  expect(await render({ ...options, template: 'a.hbs' }, cwd)).toBe('a&b|- First release');
  expect(await render({ ...options, template: 'a.html.hbs' }, cwd)).toBe('a&amp;b|- First release');
  expect(JSON.parse(await render({ ...options, printContext: true }, cwd)).releases).toMatchObject([
    { anchor: 'v1.0.0', groups: [{ body: [{ type: 'list' }] }], contributors: [] },
  ]);
});
