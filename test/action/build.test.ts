import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, read, ROOT, write } from '../support/files';
import { serveNode } from '../support/node-mirror';
import { rep132, run, testWith } from '../support/programs';
import { SLOW } from '../support/slow';

const require = createRequire(import.meta.url);

test('an unbuilt Action installs each library that the source imports', () => {
  const source = Object.values(filesIn(join(ROOT, 'src'))).join('\n');
  const imports = source.matchAll(/(?:from |import\(|require\()'(?!node:)((?:@[\w-]+\/)?\w[\w-]*)/g);
  const needed = new Set(['esbuild', 'lodash', ...[...imports].map(([, name]) => name)]);
  expect(require('../../bin/build/tools.js').FOR_BUNDLES).toEqual([...needed].sort());
});

testWith('curl')('a download of Node.js is used only if it matches its own checksum', async () => {
  const made = folderWith({ x64: 'for x64', arm64: 'for arm64' });
  const { folder, archives, env } = await serveNode({ x64: join(made, 'x64'), arm64: join(made, 'arm64') });
  const script = "console.log(require('./bin/build/official-node.js').downloadNode(...process.argv.slice(1)))";
  const download = (arch) => run(process.execPath, ['-e', script, folderWith(), arch], { cwd: ROOT, env });
  expect(read(download('arm64').stdout.trim())).toBe('for arm64');
  expect(download('s390x').stderr).toContain('could not be downloaded');

  const [first, second] = read(folder, 'SHASUMS256.txt').match(/^\w+/gm);
  write(folder, { 'SHASUMS256.txt': `${second}  ${archives[0]}\n${first}  ${archives[1]}\n` });
  expect(download('x64')).toMatchObject({ stdout: '', stderr: expect.stringContaining('does not match SHASUMS256') });
});

testWith('man')('the man page has the whole help of each command, and gives no warning', SLOW, () => {
  const cwd = folderWith({ 'rep132.1': require('../../bin/build/man-page.js').manPage('2026-01-02') });
  const { stdout, stderr } = run('man', ['--warnings', '--local-file', 'rep132.1'], { cwd, env: { MANWIDTH: '80' } });
  expect(stderr).toBe('');
  const withoutSpace = (text) => text.replace('Usage:', '').replace(/\s+/g, '');
  const names = rep132(ROOT, '--help').stdout.match(/(?<=^ {2})(?!help|rep132)[a-z-]+(?= [[<])/gm);
  expect(names).toContain('release');
  for (const name of names) expect(withoutSpace(stdout)).toContain(withoutSpace(rep132(ROOT, `${name} --help`).stdout));
});
