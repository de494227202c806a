import { expect, test } from 'vitest';
import { folderWith, release } from '../support/files';
import { rep132 } from '../support/programs';
import { packageFiles } from '../support/repository';

test.each([
  'check',
  'check --format json',
  'check --format github',
  'check --fix -n',
  'parse',
  'debian',
  'rpm',
  'render',
  'render --format html',
  'add x -n',
])('%s lets no terminal escape through, and reads no included file', (command) => {
  const body = [
    '* \x1b[31m |\x1b]0;x\x07\x9b|',
    '',
    '.. include:: secret',
    '',
    '.. raw:: html',
    '   :file: secret',
    '',
    '.. csv-table::',
    '   :file: secret',
  ];
  const { stdout, stderr } = rep132(
    folderWith({ ...packageFiles('', { sections: [release(...body)] }), secret: 'swordfish' }),
    command,
  );
  expect(stdout).not.toBe('');
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|swordfish/u);
});
