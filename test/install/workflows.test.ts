import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, read, ROOT } from '../support/files';
import { blocksIn, PAGES } from '../support/manual';
import { run, testWith } from '../support/programs';
import { env, installFromConda } from './support';

function readWorkflowsIn(folder) {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith('.yml'));
  return names.map((name) => [name, read(ROOT, folder, name)]);
}

testWith('micromamba')('actionlint accepts our workflows, the samples, and those in the manual', () => {
  const recipes = PAGES.flatMap((page) => blocksIn(page, 'yaml')).filter((text) => /^jobs:/m.test(text));
  expect(recipes.length).toBeGreaterThan(3);
  const files = [
    ...readWorkflowsIn('.github/workflows'),
    ...readWorkflowsIn('samples'),
    ...recipes.map((text, index) => [`manual-${index}.yml`, text]),
  ];
  const PATH = `${installFromConda('actionlint', 'shellcheck')}/bin:${env.PATH}`;
  const lint = (change) => {
    const workflows = files.map(([name, text]) => [`.github/workflows/${name}`, change(text)]);
    const cwd = folderWith({
      '.git/HEAD': '',
      'action.yml': read(ROOT, 'action.yml'),
      'bin/action.js': '',
      ...Object.fromEntries(workflows),
    });
    return run('actionlint', ['-no-color'], { cwd, env: { PATH } });
  };
  // actionlint knows the inputs and outputs only of an Action that is in the repository.
  const withLocalAction = (text) => text.replaceAll('OWNER/rep132@v0', './');
  expect(lint(withLocalAction)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(lint((text) => withLocalAction(text).replace('release: direct', 'relase: direct')).stdout).toContain('relase');
});
