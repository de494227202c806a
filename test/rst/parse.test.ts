import { expect, test } from 'vitest';
import { checkChangelog } from '../../src/index';
import { parseRst } from '../../src/rst/parse';
import { release } from '../support/files';

const found = (...lines) =>
  checkChangelog(release(...lines)).map(({ line, column, rule }) => `${line}:${column} ${rule}`);

test('a ragged bullet hides no later section', () => {
  const { sections } = parseRst(`One\n---\n* a\n    b\n c\n   d\n\nTwo\n---\n* e\n`);
  expect(sections.map(({ title, endLine }) => [title.line, endLine])).toEqual([
    [1, 7],
    [8, 10],
  ]);
});

test('finds a forbidden construct at any depth, with its line and column', () => {
  expect(found('* a', '', '  1. b', '', '     :field: c', '     :more: d')).toEqual(['7:6 no-field-list']);
  expect(found('.. note::', '', '   ===  ===', '   a    b', '   ===  ===')).toEqual([
    '3:1 text-dropped',
    '5:4 no-table',
  ]);
  expect(found('.. code:: sh', '', '   ls')).toEqual(['3:1 no-literal-block']);
});

test('allows any RST outside releases', () => {
  expect(checkChangelog(`1.0\n===\n\n:a: b\n\nterm\n  text\n\n| line\n\n${release('* One')}`)).toEqual([]);
});

test('counts a tab as one column, and finds markup in later lines', () => {
  expect(found('* a\tbc\t\t*d\te_')).toEqual(['3:9 rst-unclosed-markup', '3:12 rst-unknown-target']);
  expect(found('*\tone', '\tand *two')).toEqual(['4:6 rst-unclosed-markup']);
});

test('finds each link that RST does not take, and none that is quoted', () => {
  const url = 'https://e.org';
  expect(found(`* x\`a <${url}>\`_`, `* \`b <${url}>\``, `* [c](${url})`, `* d <${url}>\`_`)).toEqual(
    ['3:4', '4:3', '5:3', '6:5'].map((place) => `${place} broken-link`),
  );
  expect(found(`* \`\`[c](${url})\`\` **x\`a <${url}>\`_ b** (\`a <${url}>\`_) a[i](x)`)).toEqual([]);
});

test('takes no lookalike for markup', () => {
  expect(
    found(
      '* a | b, 2 * 3, std::vector, snake_case, (*), "`" and :ref:less',
      '* --rate is optional',
      '* A. Smith wrote',
      '  this',
    ),
  ).toEqual([]);
});

test('reports a substitution that refers to itself', () => {
  expect(found('* |a|', '', '.. |a| replace:: x |b|', '.. |b| replace:: y |a|')).toContain(
    '3:3 rst-undefined-substitution',
  );
});
