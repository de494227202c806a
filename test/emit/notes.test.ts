import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { toMarkdown } from '../../src/emit/notes/markdown';
import { folderWith, release, ROOT } from '../support/files';
import { sample, trickyLine } from '../support/generators';
import { rep132 } from '../support/programs';
import { packageFiles } from '../support/repository';

const render = (args) => rep132(ROOT, `render samples/rover${args}`);
const headings = (args) => render(args).stdout.match(/(?<=^## )\S+/gm);

test('one release in Markdown is ready for release notes', () => {
  expect(render('/sonar_driver --release latest').stdout).toBe(
    '## 1.2.0 (2025-03-14)\n\n- Filter echoes ([#42](https://example.org/rover/rover/issues/42))\n  - Cuts false readings by 30%\n- Build on Jazzy\n',
  );
});

test('chooses by version or range', () => {
  expect(headings('')).toEqual(['Forthcoming', '1.2.0', '1.1.1', '1.1.0', '1.0.0']);
  expect(headings(' --release forthcoming')).toEqual(['Forthcoming']);
  expect(headings(' --from 1.1.0 --to v1.1.1')).toEqual(['1.1.1', '1.1.0']);
  expect(render(' --release 9.0.0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('from 1.0.0 to 1.2.0'),
  });
});

test('a workspace lists a shared change once, leaves out unchanged packages, and merges contributors', () => {
  const cwd = folderWith({
    ...packageFiles('aa', { sections: [release('* Shared', '  change', '* Own', '* Contributors: Bo, Ann')] }),
    ...packageFiles('bb', { sections: [release('* Shared change', '* Contributors: Cy, Ann')] }),
    ...packageFiles('cc', { sections: [release()] }),
  });
  expect(rep132(cwd, 'render --format text --release 1.0.0').stdout).toBe(
    `${release()}\n[aa]\n* Own\n\n[aa, bb]\n* Shared\n  change\n\nContributors: Ann, Bo, Cy\n`,
  );
});

test('HTML is one page with anchors, an index and a timeline, and loads nothing', () => {
  const page = render(' --format html').stdout;
  const ids = [...page.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
  expect(ids).toEqual(['forthcoming', 'v1.2.0', 'v1.1.1', 'v1.1.0', 'v1.0.0']);
  for (const [, anchor] of page.matchAll(/href="#([^"]+)"/g)) expect(ids).toContain(anchor);
  expect(page).toContain('<summary>rover_msgs</summary>');
  expect(page.match(/class="release"/g)).toHaveLength(4);
  expect(page).not.toMatch(/<script|<link|src=|url\(|@import/);
});

test('text stays text, and only web and mail addresses become links', () => {
  const cwd = folderWith(
    packageFiles('', {
      sections: [release('* <script>x</script> `a <javascript:alert(1)>`_ `b <https://e.org/"x>`_ https://e.org/c.')],
    }),
  );
  expect(rep132(cwd, 'render --format html').stdout).toContain(
    '<p>&lt;script&gt;x&lt;/script&gt; a &lt;javascript:alert(1)&gt; <a href="https://e.org/&quot;x">b</a> <a href="https://e.org/c">https://e.org/c</a>.</p>',
  );
  expect(rep132(cwd, 'render').stdout).toContain(
    '- \\<script>x\\</script> a \\<javascript:alert(1)> [b](https://e.org/"x) <https://e.org/c>.',
  );
});

test('a Markdown reader gets any text back as text', () => {
  for (const lines of sample(trickyLine, 3000).map((line, index, all) => `${line}\n${all[index - 1] ?? 'a'}`)) {
    const [paragraph, ...more] = fromMarkdown(
      toMarkdown([{ type: 'paragraph', spans: [{ type: 'text', text: lines }] }]),
    ).children;
    const text = paragraph.children
      .map((node) => (node.type === 'link' ? node.url : node.type === 'text' ? node.value : node.type))
      .join('');
    expect([paragraph.type, text, more]).toEqual(['paragraph', lines, []]);
  }
});

test('a template gets the context and the helpers, and is escaped if it is HTML', () => {
  const template = '{{title}}{{#each releases}}{{#each groups}}|{{markdown body}}{{/each}}{{/each}}';
  const cwd = folderWith({ ...packageFiles(''), 'a.hbs': template, 'a.html.hbs': template });
  expect(rep132(cwd, 'render --title a&b --template a.hbs').stdout).toBe('a&b|- First release');
  expect(rep132(cwd, 'render --title a&b --template a.html.hbs').stdout).toBe('a&amp;b|- First release');
});
