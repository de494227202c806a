import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { writeFile } from '../../src/changelog/write';
import { folderWith, manifest, read, release, write } from './files';
import { ENV, must, rep132 } from './programs';

export function changelog(name, ...sections) {
  return writeFile(
    name,
    sections.map((text) => [text.trimEnd()]),
  );
}

/** The files of a package at 1.0.0 in `folder`. */
export function packageFiles(
  folder,
  { name = folder || 'sonar', version = '1.0.0', sections = [release('* First release')] } = {},
) {
  return {
    [join(folder, 'package.xml')]: manifest({ name, version }),
    [join(folder, 'CHANGELOG.rst')]: changelog(name, ...sections),
  };
}

let ticks = 0;

export function openRepository(root) {
  const git = (...args) => {
    const date = `${1704888000 + ++ticks * 60} +0000`;
    return must('git', args, { cwd: root, env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } }).trim();
  };
  return {
    root,
    git,
    run: (args, options) => rep132(root, args, options),
    read: (path = 'CHANGELOG.rst') => read(root, path),
    write: (files) => write(root, files),
    /** Commits `files`, or a new file, with all else that changed. */
    commit(message, files = { [`file${ticks}`]: message }, ...args) {
      write(root, files);
      git('add', '-A');
      git('commit', '-q', '--allow-empty', '--cleanup=verbatim', '-m', message, ...args);
      return git('rev-parse', 'HEAD');
    },
    hook(name, script) {
      const path = join(root, git('rev-parse', '--git-path', `hooks/${name}`));
      write('/', { [path]: `#!/bin/sh\n${script}\n` });
      chmodSync(path, 0o755);
      return path;
    },
    /** Files, index and refs. */
    state: () =>
      [git('for-each-ref'), git('ls-files', '--stage'), git('status', '--porcelain'), git('diff')].join('\n'),
    clone(...args) {
      const folder = folderWith();
      git('clone', '-q', ...args, `file://${root}`, folder);
      return openRepository(folder);
    },
  };
}

/** A real repository whose first commit has `files`, and the tag `tag` unless that is empty. */
export function repository(files = packageFiles(''), tag = '1.0.0') {
  const repo = openRepository(folderWith());
  repo.git('init', '-q', '-b', 'main');
  repo.commit('Start', files);
  if (tag) repo.git('tag', tag);
  return repo;
}

/** Gives a repository a local bare remote that has all of it. */
export function withRemote(repo) {
  const remote = openRepository(folderWith());
  remote.git('init', '-q', '--bare', '-b', 'main');
  repo.git('remote', 'add', 'origin', remote.root);
  repo.git('push', '-q', '-u', '--tags', 'origin', 'main');
  return remote;
}

/** Runs a command of the library in this process. It gives the exit code and all that was said, and the result or error. */
export async function call({ root }, command, options = {}) {
  const result = await command(root, { env: ENV, ...options }).catch((error) => {
    if (!error.messages) throw error;
    const messages = [...error.messages, { severity: 'error', file: error.file, message: error.message }];
    return { exitCode: error.name === 'InputError' ? 1 : 2, messages };
  });
  const said = result.messages
    .map(({ severity, file, message }) => `${file ?? ''}: ${severity}: ${message}`)
    .join('\n');
  return { ...result, said };
}
