/** `restructured` as a second reader of whole files. It agrees with us on tidy ones, and loses releases in others. */
import fc from 'fast-check';
import restructured from 'restructured';
import { expect, test } from 'vitest';
import { bareText } from '../../src/changelog/spans';
import { parseChangelog } from '../../src/index';
import { section } from '../support/files';
import { sample } from '../support/generators';
import { changelog } from '../support/repository';

const library = restructured.default ?? restructured;
const collapse = (text) => text.replace(/\s+/g, ' ').trim();
const textOf = (node) => node.value ?? node.children.map(textOf).join('');
const ofType = (nodes, type) => nodes.filter((node) => node.type === type);

function theirBullets(nodes) {
  return ofType(nodes, 'bullet_list').flatMap((list) =>
    list.children.map(({ children }) => [collapse(textOf(children[0])), theirBullets(children)]),
  );
}

/** Each release as its title and its bullets. A bullet is its text and the bullets below it. */
function readWithLibrary(text) {
  const [file] = library.parse(text).children;
  return ofType(file.children, 'section').map(({ children }) => [textOf(children[0]), theirBullets(children)]);
}

function ourBullets(body) {
  return ofType(body, 'list').flatMap((list) =>
    list.items.map((item) => [collapse(bareText(item.body[0].spans)), ourBullets(item.body)]),
  );
}

function readWithOurs(text) {
  return parseChangelog(text).releases.map(({ version, body }) => [`${version} (2024-01-10)`, ourBullets(body)]);
}

const fileWith = (bodies) =>
  changelog('sonar', ...bodies.map((lines, index) => section(`1.${bodies.length - index}.0 (2024-01-10)`, ...lines)));

const words = fc
  .array(fc.constantFrom('Fix', 'the', 'drift', '*fast*', '**now**', '``code``', '(#12)', 'é', '2.0'), {
    minLength: 1,
    maxLength: 4,
  })
  .map((some) => some.join(' '));
const indent = (lines) => lines.map((line) => line && `  ${line}`);

function bulletLines(depth) {
  const nested = depth === 0 ? fc.constant([]) : fc.array(bulletLines(depth - 1), { maxLength: 2 });
  return fc
    .tuple(words, fc.array(words, { maxLength: 2 }), nested)
    .map(([first, wrapped, below]) => [
      `* ${first}`,
      ...indent([...wrapped, ...(below.length ? ['', ...below.flat(), ''] : [])]),
    ]);
}

test('it reads the same titles and bullets as we do in well-formed changelogs', () => {
  const body = fc.array(bulletLines(2), { maxLength: 3 }).map((bullets) => bullets.flat());
  for (const bodies of sample(fc.array(body, { minLength: 1, maxLength: 4 }), 150)) {
    const text = fileWith(bodies);
    expect(readWithLibrary(text), text).toEqual(readWithOurs(text));
    expect(readWithOurs(text)).toHaveLength(bodies.length);
  }
});

test.each([
  ['a wrapped line that is indented too far', ['* Fix the', '    drift', '* Close the port']],
  ['a sub-bullet that is indented too far', ['* Rework the', '  driver', '    * Retry once', '* Close the port']],
])('after %s, it loses every later release, and we lose none', (_, lines) => {
  const text = fileWith([lines, ['* Second'], ['* First']]);
  expect([readWithLibrary(text).length, readWithOurs(text).length]).toEqual([1, 3]);
});
