import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShortLinks } from '../../src/release/short-links';
import { sample } from '../support/generators';
import { edit, ready } from '../support/releasing';
import { packageFiles } from '../support/repository';
import { release, section } from '../support/files';

const link = (text, url = `https://example.org/${text.replace(/\W/g, '')}`) => `\`${text} <${url}>\`_`;

test('the editor shows the number, and the link is back in an edited entry', async () => {
  const sections = [section('Forthcoming', `* Fix teh horn (${link('#12')})`), release()];
  const { repo } = ready(packageFiles('', { sections }));
  const editor = `sh -c 'grep -qx "\\* Fix teh horn (#12)" "$0" && sed -i "s/teh horn/the horn, see \\\`\\\`#12\\\`\\\`/" "$0"'`;
  expect((await edit(repo, editor, { nonInteractive: true })).exitCode).toBe(0);
  expect(repo.read()).toContain(`* Fix the horn, see \`\`#12\`\` (${link('#12')})`);
});

test('lines that were not edited keep their bytes', () => {
  const parts = [
    link('#1'),
    link('#2'),
    link('#2', 'https://other.org'),
    `${link('a/b#3')}_`,
    '#1',
    ' ',
    '(',
    ')',
    '``',
    'x',
    '\\ ',
  ];
  const line = fc.array(fc.constantFrom(...parts), { maxLength: 6 }).map((some) => some.join(''));
  let shortened = 0;
  for (const lines of sample(fc.array(line, { maxLength: 5 }), 2000)) {
    const links = new ShortLinks(lines);
    const shown = lines.map((each) => links.shorten(each));
    shortened += Number(shown.join() !== lines.join());
    expect(links.restore(shown, lines)).toEqual(lines);
  }
  expect(shortened).toBeGreaterThan(100);
});

test('a number with two addresses is shown in full', () => {
  const lines = [link('#2'), link('#2', 'https://other.org')];
  expect(new ShortLinks(lines).shorten(lines[0])).toBe(lines[0]);
});
