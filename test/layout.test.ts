import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { read, ROOT } from './support/files';

const SOURCE = join(ROOT, 'src');
const FILES = readdirSync(SOURCE, { recursive: true }).filter((path) => path.endsWith('.ts'));

function importedBy(file) {
  const paths = [...read(SOURCE, file).matchAll(/ from '(\.[^']*)'/g)].map(
    ([, path]) => `${join(dirname(file), path)}.ts`,
  );
  return paths.filter((path) => FILES.includes(path));
}

test('no files of src import each other in a circle, not even for types', () => {
  const finished = new Set();
  const circles = [];
  const visit = (file, way) => {
    if (way.includes(file)) return circles.push([...way.slice(way.indexOf(file)), file].join(' > '));
    if (finished.has(file)) return;
    for (const next of importedBy(file)) visit(next, [...way, file]);
    finished.add(file);
  };
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});

test('the files that docs/architecture.md names exist', () => {
  const named = [...read(ROOT, 'docs/architecture.md').matchAll(/`([\w/-]+\.ts)`/g)].map(([, path]) => path);
  expect(named.length).toBeGreaterThan(20);
  const exists = (path) => existsSync(join(ROOT, path)) || FILES.some((file) => `/${file}`.endsWith(`/${path}`));
  expect(named.filter((path) => !exists(path))).toEqual([]);
});
