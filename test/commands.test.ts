/** The promises of the two entries of the library, as built. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, manifest, read, release, ROOT, section } from './support/files';
import { ENV, run } from './support/programs';
import { changelog, repository } from './support/repository';
import { SLOW } from './support/slow';

const load = createRequire(join(ROOT, 'package.json'));
const [library, commands] = [load('rep132'), load('rep132/commands')];

/** A repository in which every text has `name` in it. The entry has a byte that is not UTF-8 beside some that are, unless it is to be released. */
function repositoryOf(name, { releasable } = {}) {
  const text = changelog(name, section('Forthcoming', `* Next ${name}`), release(`* Café ${name} by Ren#`, '* gain_'));
  const repo = repository({
    'package.xml': manifest({ name }),
    'CHANGELOG.rst': Buffer.from(
      Buffer.from(text)
        .toString('latin1')
        .replace('#', releasable ? '\xc3\xa9' : '\xe9'),
      'latin1',
    ),
    '.rep132.json': '{"rules": {"file-encoding": "off"}}',
    'notes.md': `## 1.0.0 - 2024-01-10\n- Noted ${name}\n`,
  });
  repo.commit(`Mend ${name}`);
  return repo;
}

const READ = 'Café NAME by René';

/** Options, and what the result then shows. NAME stands for the package's name. */
const CALLS = {
  check: [{ fix: true, dryRun: true }, READ, '"changelogs":1'],
  rules: [{ id: 'no-table' }, '"id":"no-table"'],
  parse: [{}, READ],
  debian: [{}, READ],
  rpm: [{}, READ],
  bloomOverlay: [{ dir: '.overlay' }, 'patches: '],
  render: [{}, READ],
  import: [{ path: 'notes.md', output: '-' }, 'Noted NAME'],
  status: [{}, 'Mend NAME'],
  generate: [{ dryRun: true }, READ, 'Mend NAME'],
  add: [{ text: 'Added', dryRun: true }, READ, 'Added'],
  tag: [{ dryRun: true }, READ, '"version":"1.0.1"'],
  release: [{ push: false, dryRun: true, nonInteractive: true }, READ, '"tag":"1.0.1"'],
  verify: [{}, 'Mend NAME', 'file-encoding'],
  version: [{ bump: 'patch', dryRun: true }, '<name>NAME', '"version":"1.0.1"'],
};

test('there is a call here for every command', () => {
  expect(Object.keys(CALLS).sort()).toEqual(Object.keys(commands).sort());
});

/** Runs a script in an empty folder. Its result comes back in a file, so that all output is the library's. */
function resultOf(script, input) {
  const cwd = folderWith();
  const program = `const load = require('module').createRequire(${JSON.stringify(join(ROOT, 'package.json'))});
    (${script})(load, ${JSON.stringify(input)}).then((result) => require('fs').writeFileSync('result', JSON.stringify(result)));`;
  expect(run(process.execPath, ['-e', program], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  return JSON.parse(read(cwd, 'result'));
}

test(
  'all commands run at once in two other folders, read a stray byte alike, return data and print nothing',
  SLOW,
  () => {
    const foldersWith = (options) => ({
      sonar: repositoryOf('sonar', options).root,
      lidar: repositoryOf('lidar', options).root,
    });
    const [folders, releasable] = [foldersWith(), foldersWith({ releasable: true })];
    const calls = Object.keys(CALLS).flatMap((command) =>
      Object.keys(folders).map((name) => ({
        command,
        name,
        cwd: (command === 'release' ? releasable : folders)[name],
      })),
    );
    const script = async (load, { calls, CALLS }) => {
      const state = () => JSON.stringify([process.cwd(), process.exitCode, process.env, process.eventNames()]);
      const before = state();
      const results = await Promise.all(
        calls.map(({ command, cwd }) => load('rep132/commands')[command](cwd, CALLS[command][0])),
      );
      return { results: structuredClone(results), untouched: state() === before };
    };
    const { results, untouched } = resultOf(script, { calls, CALLS });
    expect(untouched).toBe(true);
    calls.forEach(({ command, name }, index) => {
      expect(results[index], command).toMatchObject({ exitCode: expect.any(Number), messages: expect.any(Array) });
      const shown = JSON.stringify(results[index]);
      for (const part of CALLS[command].slice(1)) expect(shown, command).toContain(part.replace('NAME', name));
      if (command !== 'rules') expect(shown, command).not.toContain(name === 'sonar' ? 'lidar' : 'sonar');
    });
  },
);

test(
  'commands write in their own folders, with their own environments, and a hook prints through neither',
  SLOW,
  () => {
    const repos = {
      sonar: repositoryOf('sonar', { releasable: true }),
      lidar: repositoryOf('lidar', { releasable: true }),
    };
    repos.sonar.hook('pre-commit', 'echo out; echo err >&2');
    const script = (load, folders) =>
      Promise.all(
        folders.map(async ([name, cwd]) => {
          const commands = load('rep132/commands');
          const env = { ...process.env, GIT_AUTHOR_NAME: name };
          await commands.release(cwd, { env, generate: true, push: false, nonInteractive: true });
          await commands.add(cwd, { text: `Added ${name}` });
          await commands.check(cwd, { fix: true });
          await commands.debian(cwd, { outputDir: 'out' });
          await commands.rpm(cwd, { output: 'out/rpm' });
          await commands.render(cwd, { output: 'out/notes' });
          await commands.import(cwd, { path: 'notes.md', output: 'out/imported' });
        }),
      );
    resultOf(
      script,
      Object.entries(repos).map(([name, { root }]) => [name, root]),
    );
    for (const [name, repo] of Object.entries(repos)) {
      expect(repo.git('log', '-1', '--format=%an', '1.0.1')).toBe(name);
      expect(repo.read()).toMatch(new RegExp(`Added ${name}[^]*gain\\\\_`));
      for (const path of [`${name}/debian/changelog`, 'rpm', 'notes'])
        expect(repo.read(`out/${path}`)).toContain(`Mend ${name}`);
      expect(repo.read('out/imported')).toContain(`Noted ${name}`);
    }
  },
);

test.each(Object.keys(CALLS))("%s rejects a missing folder with the root entry's RunError", async (command) => {
  await expect(commands[command](join(folderWith(), 'gone'), CALLS[command][0])).rejects.toThrow(library.RunError);
});

test("a fault in the input is the root entry's InputError, with its file and line", async () => {
  const cwd = folderWith({ 'package.xml': manifest({ version: '1' }) });
  const error = await commands.add(cwd, { text: 'a', env: ENV }).catch((error) => error);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error).toMatchObject({ file: 'package.xml', line: 3 });
});

test('the root entry loads no module that could open a file or run a program', SLOW, () => {
  const script = async (load, { text, xml }) => {
    const { prototype, isBuiltin } = load('module');
    const [original, builtIn] = [prototype.require, new Set()];
    prototype.require = function (name) {
      if (isBuiltin(name)) builtIn.add(name.replace('node:', ''));
      return original.call(this, name);
    };
    const library = load('rep132');
    const [changelog, manifest] = [library.parseChangelog(text), library.parseManifest(xml)];
    const texts = [
      library.fixChangelog(text),
      JSON.stringify(library.checkChangelog(text, { manifest })),
      library.renderDebian(changelog, { manifest }),
      library.renderRpm(changelog, { manifest, template: '{{name}}' }),
    ];
    return { texts, builtIn: [...builtIn] };
  };
  const text = release('* gain_', '', `.. include:: ${join(ROOT, 'LICENSE')}`, '', '+---+', '| a |', '+---+');
  const { texts, builtIn } = resultOf(script, { text, xml: manifest() });
  expect(texts.join()).toContain('gain');
  expect(texts.join()).not.toContain('Apache');
  expect(builtIn.filter((name) => !['buffer', 'util'].includes(name))).toEqual([]);
});
