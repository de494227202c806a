import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeWorkspace } from '../bench/workspace.js';
import { folderWith } from '../support/files';
import { testRstNotes } from '../support/notes';
import { BIN, must } from '../support/programs';

testRstNotes(400);

test('2,000 packages render in under 300 MB', () => {
  const cwd = folderWith({ 'peak.cjs': "process.on('exit', () => console.log(process.resourceUsage().maxRSS));" });
  makeWorkspace(join(cwd, 'src'), { packages: 2000, releases: 40, words: 10 });
  const args = ['render', 'src', '--by', 'package', '--output', 'notes.html'];
  const kilobytes = Number(must(process.execPath, ['--require', './peak.cjs', BIN, ...args], { cwd }));
  expect(statSync(join(cwd, 'notes.html')).size).toBeGreaterThan(30e6);
  expect(kilobytes).toBeGreaterThan(0);
  expect(kilobytes).toBeLessThan(300_000);
});
