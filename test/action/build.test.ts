import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, ROOT } from '../support/files';

const require = createRequire(import.meta.url);

test('an unbuilt Action installs each library that the source imports', () => {
  const source = Object.values(filesIn(join(ROOT, 'src'))).join('\n');
  const imports = source.matchAll(/(?:from |import\(|require\()'(?!node:)((?:@[\w-]+\/)?\w[\w-]*)/g);
  const needed = new Set(['esbuild', 'lodash', ...[...imports].map(([, name]) => name)]);
  expect(require('../../bin/build/tools.js').FOR_BUNDLES).toEqual([...needed].sort());
});
