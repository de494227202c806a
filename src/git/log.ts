/** Reads commits, with the files that each changed, in one call of git. */
import { spawn } from 'node:child_process';
import type { Person } from '../changelog/model';
import { readPerson } from '../changelog/people';
import { environmentVariables } from '../host/environment';
import { RunError } from '../text/errors';
import { runGit } from './run';

const LOG = [
  'log',
  '-z',
  '--raw',
  '--root',
  '--no-relative',
  '--no-notes',
  '--ignore-submodules=none',
  '--no-abbrev',
  '--no-renames',
  '--date-order',
  '--no-color',
  '--no-show-signature',
  '--encoding=UTF-8',
];
const FORMAT = '--format=%H%x00%P%x00%aN%x00%aE%x00%aI%x00%B';
const HEADER_FIELDS = 6;

function contentId(id: string | undefined): string | undefined {
  return id === undefined || /^0+$/.test(id) ? undefined : id;
}

/** Takes the whole records off the front of `fields`. A file's record starts with a colon, and a commit's does not. */
function takeRecords(fields: string[], commits: Commit[]): string[] {
  let at = 0;
  for (;;) {
    const first = fields[at] ?? '';
    const isFile = first.startsWith(':') || first.startsWith('\n:');
    if (at + (isFile ? 2 : HEADER_FIELDS) > fields.length) return fields.slice(at);
    if (isFile) {
      const [, , before, after] = first.split(' ');
      commits.at(-1)?.files.push({ path: fields[at + 1] ?? '', before: contentId(before), after: contentId(after) });
      at += 2;
    } else {
      const [id = '', parents = '', name = '', email = '', date = '', message = ''] = fields.slice(
        at,
        (at += HEADER_FIELDS),
      );
      commits.push({
        id: id.trim(),
        parents: parents.split(' ').filter(Boolean),
        author: { name, email },
        date,
        message,
        files: [],
      });
    }
  }
}

/** `revisions` are arguments of `git log`. */
export function readCommits(root: string, revisions: string[], onCount?: (commits: number) => void): Promise<Commit[]> {
  return new Promise((resolve, reject) => {
    // Unless it is told not to, git flushes a pipe after each commit.
    const child = spawn('git', [...LOG, FORMAT, ...revisions], {
      cwd: root,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...environmentVariables(), GIT_FLUSH: '0' },
    });
    const commits: Commit[] = [];
    onCount?.(0);
    let [fields, partial, complaint]: [string[], string, string] = [[], '', ''];
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
      const pieces = chunk.split('\0');
      pieces[0] = partial + pieces[0];
      partial = pieces.pop() ?? '';
      fields = takeRecords(fields.concat(pieces), commits);
      onCount?.(commits.length);
    });
    child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
    child.on('error', (error) => (complaint += error.message));
    child.on('close', (status) => {
      if (status === 0) resolve(commits);
      else reject(new RunError(`git log failed:\n${complaint.trim()}`));
    });
  });
}

/** Makes a look-up that applies .mailmap to these people. */
export function readMailmap(root: string, people: Person[]): (person: Person) => Person {
  const contact = ({ name, email }: Person): string => `${name} <${email}>`;
  const contacts = [...new Set(people.map(contact))];
  const result =
    contacts.length > 0 ? runGit(root, ['check-mailmap', '--stdin'], `${contacts.join('\n')}\n`) : undefined;
  const lines = result?.ok ? result.output.toString().split('\n') : [];
  const mapped = new Map(contacts.map((each, index) => [each, readPerson(lines[index] ?? '')]));
  return (person) => mapped.get(contact(person)) ?? person;
}

export interface ChangedFile {
  path: string;
  /** The ids of its content. One is missing where the file was added or deleted. */
  before: string | undefined;
  after: string | undefined;
}

export interface Commit {
  id: string;
  parents: string[];
  author: Person;
  /** The author's date, in ISO 8601. */
  date: string;
  message: string;
  /** Empty for a merge. */
  files: ChangedFile[];
}
