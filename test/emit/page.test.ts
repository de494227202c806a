import { expect, test } from 'vitest';
import { render } from '../../src/commands/render';
import { toHtml } from '../../src/emit/notes/html';
import { buildTimeline } from '../../src/emit/notes/timeline';
import { parseChangelog, parseManifest, renderDebian, renderNotes, renderRpm } from '../../src/index';
import { folderWith, manifest, release } from '../support/files';
import { packageFiles } from '../support/repository';

const PULL_REQUEST = '(`#12 <https://e.org/12>`_)';
const LONG = 'The driver reads the temperature of each transducer at the same';

/** The HTML of one bullet, with `|` for a line break and `[…]` around the commit's body. */
function outline(...lines) {
  const html = toHtml(parseChangelog(release(`* ${lines.join('\n  ')}`)).releases[0].body);
  return html
    .replace('<div class="body">', '[')
    .replace('</div>', ']')
    .replaceAll('<br>', '|')
    .replace(/<[^>]*>|\n/g, '');
}

test.each([
  [['Tune the left', 'wheel'], 'Tune the left wheel'],
  [['add support for', 'Gazebo'], 'add support for Gazebo'],
  [['Tune the brake.', PULL_REQUEST], 'Tune the brake. (#12)'],
  [[LONG, '``rate`` as before'], `${LONG} rate as before`],
  [[LONG, 'It was slow.'], `${LONG}[It was slow.]`],
  [['fix the brake', 'tune the wheel'], 'fix the brake[tune the wheel]'],
  [[`Tune ${PULL_REQUEST}`, 'it was slow'], 'Tune (#12)[it was slow]'],
  [['Tune', LONG, 'ROS time.', 'Also this', 'Signed-off-by: A'], `Tune[${LONG} ROS time.|Also this|Signed-off-by: A]`],
  [[`Tune ${PULL_REQUEST}`, '* Left'], 'Tune (#12)[Left]'],
  [['Merge pull request #3 from ann/brake', 'tune it'], 'Merge pull request #3 from ann/brake[tune it]'],
  [['Changed:', 'README.md', 'src/a.cpp'], 'Changed:[README.md|src/a.cpp]'],
  [['Added', '', '* A brake'], 'AddedA brake'],
])('the page joins wrapped lines, and sets the body of a commit apart: %j', (lines, expected) => {
  expect(outline(...lines)).toBe(expected);
});

test.each([
  ['* Tune\n  * Left\n  ---------\n  Co-authored-by: Ann'],
  [`* Tune ${PULL_REQUEST}\n  Ann did it\n  ---------\n  ${PULL_REQUEST}`],
  ['* Tune\n  * Ann\n  ---------'],
])('no format prints the separator of a squash message, case %#', (written) => {
  const changelog = parseChangelog(release(written));
  const options = { manifest: parseManifest(manifest()) };
  const notes = ['markdown', 'html', 'text', 'rst'].map((format) => renderNotes(changelog, { format }));
  for (const output of [...notes, renderDebian(changelog, options), renderRpm(changelog, options)]) {
    const changes = output.slice(output.indexOf('Tune'));
    expect(changes).toContain('Ann');
    expect(changes).not.toContain('--------');
  }
});

test('dashes that are part of a line, or that divide a service definition, stay', () => {
  expect(outline('a', 'b', '---', '``c``---------')).toMatch(/---\W.*c---------/);
});

test.each(['markdown', 'html', 'text', 'rst'])('%s has no empty heading', (format) => {
  const notes = renderNotes(parseChangelog(release('* a')), { format, by: 'package', title: ' ' });
  expect(notes).toMatch(/Changelog[^]*Unnamed package[^]*1\.0\.0/);
});

test('the timeline labels its first and last year, and leaves room for each label', () => {
  for (let last = 2010; last < 2050; last++) {
    const releases = [2010, last].map((year) => ({ version: '1.0.0', epoch: Date.UTC(year, 5) / 1000 }));
    const { years } = buildTimeline(releases);
    expect([years[0].label, years.at(-1).label]).toEqual(['2010', String(last)]);
    const places = [...years.map(({ x }) => parseFloat(x)), 100];
    for (const [index, place] of places.slice(1).entries()) expect(place - places[index]).toBeGreaterThan(12);
  }
});

test.each([
  ['a repository with a src folder', ['ws/.git'], 'ws'],
  ['a workspace with one repository', ['ws/src/rover/.git'], 'rover'],
  ['a workspace with two', ['ws/src/rover/a/.git', 'ws/src/rover/b/.git'], 'ws'],
  ['a workspace with none', [], 'ws'],
])('the title of %s is not "src"', async (_, repositories, name) => {
  const cwd = folderWith({
    ...packageFiles('ws/src/rover/a', { name: 'aa' }),
    ...packageFiles('ws/src/rover/b', { name: 'bb' }),
    ...Object.fromEntries(repositories.map((folder) => [`${folder}/HEAD`, ''])),
  });
  expect((await render(cwd, { path: 'ws/src' })).text.split('\n')[0]).toBe(`# Changelog for ${name}`);
});
