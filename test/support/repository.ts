import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatRstFile } from '../../src/changelog/write';
import { filesIn, folderWith, manifest, read, release, write } from './files';
import { ENV, must, rep132 } from './programs';

export function changelog(name, ...sections) {
  return formatRstFile(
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

/** The first line that it prints has the whole id of the commit. */
const COMMIT = 'git add -A; git -c core.abbrev=40 commit --allow-empty --cleanup=verbatim "$@"';

let ticks = 0;

const gitFolderOf = (root) => (existsSync(join(root, '.git')) ? join(root, '.git') : root);

/** One line for each of these files, with its path and its content. */
const listing = (files) =>
  files.map(([path, bytes]) => `${path} ${JSON.stringify(bytes.toString('latin1'))}\n`).join('');

/** The files in which git keeps the refs. To read them is much quicker than to ask git. */
function readRefFiles(root) {
  const files = Object.entries(filesIn(gitFolderOf(root), ['objects', 'logs']));
  return listing(files.filter(([path]) => /^(?:refs\/|packed-refs$|reftable\/)/.test(path)));
}

export function openRepository(root) {
  const run = (program, args) => {
    const date = `${1704888000 + ++ticks * 60} +0000`;
    return must(program, args, { cwd: root, env: { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } }).trim();
  };
  const git = (...args) => run('git', args);
  // Starting a program from a test's large process costs more than git's work, so steps share one shell.
  const sh = (script, ...args) => run('sh', ['-ec', script, 'sh', ...args]);
  return {
    root,
    git,
    sh,
    run: (args, options) => rep132(root, args, options),
    read: (path = 'CHANGELOG.rst') => read(root, path),
    write: (files) => write(root, files),
    /** Commits `files`, or a new file, with all else that changed. */
    commit(message, files = { [`file${ticks}`]: message }, ...args) {
      write(root, files);
      return /[0-9a-f]{40}/.exec(sh(COMMIT, '-m', message, ...args))[0];
    },
    hook(name, script) {
      const path = join(gitFolderOf(root), 'hooks', name);
      write('/', { [path]: `#!/bin/sh\n${script}\n` });
      chmodSync(path, 0o755);
      return path;
    },
    /** All refs, as a text to compare with an earlier one. */
    refs: () => readRefFiles(root),
    /** The same for files, index and refs. */
    state: () =>
      listing(Object.entries(filesIn(root, ['.git']))) +
      readRefFiles(root) +
      git('status', '--porcelain=v2', '--branch'),
    clone(...args) {
      const folder = folderWith();
      git('clone', '-q', '--template=', ...args, `file://${root}`, folder);
      return openRepository(folder);
    },
  };
}

/** The files of each repository that `repository` has made, .git included. To write them again is quicker than git. */
const made = new Map();

/** A real repository whose first commit has `files`, and the tag `tag` unless that is empty. */
export function repository(files = packageFiles(''), tag = '1.0.0') {
  const key = JSON.stringify([files, tag]);
  const repo = openRepository(folderWith(made.get(key) ?? files));
  if (made.has(key)) return repo;
  repo.sh(`git init -q --template= -b main; ${COMMIT}; ${tag ? `git tag ${tag}` : ''}`, '-m', 'Start');
  made.set(key, filesIn(repo.root));
  return repo;
}

/** For tests that start from the same history: `build` runs once, and each call of the result gives a new copy. */
export function builtOnce(build) {
  let files;
  return () => openRepository(folderWith((files ??= filesIn(build().root))));
}

/** The files of one package for each key of `cases`, in a folder of that name. `filesOf` gives further files in it. */
export function packagePerCase(cases, filesOf = () => ({})) {
  const files = {};
  for (const [name, each] of Object.entries(cases)) {
    Object.assign(files, packageFiles(name));
    for (const [path, content] of Object.entries(filesOf(each, name))) files[join(name, path)] = content;
  }
  return files;
}

/** Gives a repository a local bare remote that has all of it. */
export function withRemote(repo) {
  const remote = openRepository(folderWith());
  repo.sh(
    'git init -q --template= --bare -b main "$1"; git remote add origin "$1"; git push -qu --tags origin main',
    remote.root,
  );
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
