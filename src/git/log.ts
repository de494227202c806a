/** Reads commits, with the files that each changed, in one call of git. */
import type { Person } from '../changelog/model';
import { parsePerson } from '../changelog/people';
import { git, splitAtNul, streamGit } from './run';
import { ignoringUserSettings } from './user-settings';

export interface ChangedFile {
  path: string;
  /** The ids of its content. One is missing where the file was added or deleted. */
  before: string | undefined;
  after: string | undefined;
  /** It became executable or a link, or stopped being one. */
  modeChanged?: true;
  /** Its ids are those of commits in another repository, so it has no content to read. */
  isSubmodule?: true;
}

export interface Commit {
  id: string;
  parents: string[];
  author: Person;
  /** The author's date, in ISO 8601. */
  date: string;
  /** When it was committed, or last rebased, in seconds since 1970. */
  commitTime: number;
  message: string;
  /** Empty for a merge, unless the function that read it says otherwise. */
  files: ChangedFile[];
}

const FORMAT = '--format=%H%x00%P%x00%aN%x00%aE%x00%aI%x00%ct%x00%B';
const FIELDS_PER_COMMIT = 7;
const FIELDS_PER_FILE = 2;
export const SUBMODULE_MODE = '160000';

/** git writes zeros for the content of a file that does not exist. */
export function parseContentId(id: string | undefined): string | undefined {
  return id === undefined || /^0+$/.test(id) ? undefined : id;
}

/** `record` is git's raw form, `:OLD_MODE NEW_MODE OLD_ID NEW_ID STATUS`. */
export function parseChangedFile(record: string, path: string): ChangedFile {
  const [oldMode = '', newMode = '', before, after] = record.split(' ');
  const file: ChangedFile = { path, before: parseContentId(before), after: parseContentId(after) };
  if (file.before && file.after && !oldMode.endsWith(newMode)) file.modeChanged = true;
  if (newMode === SUBMODULE_MODE || oldMode.endsWith(SUBMODULE_MODE)) file.isSubmodule = true;
  return file;
}

/** From 2.45 on, git writes `Z` where earlier versions write `+00:00`. Our JSON has the same form with each. */
export function withNumericOffset(isoDate: string): string {
  return isoDate.endsWith('Z') ? `${isoDate.slice(0, -1)}+00:00` : isoDate;
}

function parseCommit(fields: string[]): Commit {
  const [id = '', parentIds = '', name = '', email = '', isoDate = '', time = '', message = ''] = fields;
  const parents = parentIds.split(' ').filter(Boolean);
  const date = withNumericOffset(isoDate);
  return { id: id.trim(), parents, author: { name, email }, date, commitTime: Number(time), message, files: [] };
}

/** Adds the complete records at the start of `fields` to `commits`, and returns the fields that are left over. */
function takeRecords(fields: string[], commits: Commit[]): string[] {
  let index = 0;
  for (;;) {
    const first = fields[index] ?? '';
    // A file's record starts with a colon, and a commit's does not.
    const isFile = first.startsWith(':') || first.startsWith('\n:');
    const end = index + (isFile ? FIELDS_PER_FILE : FIELDS_PER_COMMIT);
    if (end > fields.length) return fields.slice(index);
    if (isFile) {
      commits.at(-1)?.files.push(parseChangedFile(first, fields[index + 1] ?? ''));
    } else {
      commits.push(parseCommit(fields.slice(index, end)));
    }
    index = end;
  }
}

async function readLog(root: string, selection: string[], onCount?: (commits: number) => void): Promise<Commit[]> {
  const commits: Commit[] = [];
  let waitingFields: string[] = [];
  let unfinishedField = '';
  const args = [...ignoringUserSettings('log'), '-z', '--raw', '--date-order', FORMAT, ...selection];
  const reading = streamGit(root, args, (text) => {
    const fields = text.split('\0');
    fields[0] = unfinishedField + fields[0];
    unfinishedField = fields.pop() ?? '';
    waitingFields = takeRecords(waitingFields.concat(fields), commits);
    onCount?.(commits.length);
  });
  onCount?.(0);
  await reading;
  return commits;
}

export interface CommitRange {
  /** These commits and their ancestors are read. One that the clone lacks is ignored. */
  tips: string[];
  /** This commit and its ancestors are left out. */
  after?: string;
}

/** The commits are newest first, and none comes after one of its parents. `onCount` is told how many are read so far. */
export function readCommits(
  root: string,
  { tips, after }: CommitRange,
  onCount?: (commits: number) => void,
): Promise<Commit[]> {
  return readLog(root, ['--ignore-missing', ...tips, ...(after ? [`^${after}`] : []), '--'], onCount);
}

/** The first parents of `tip` that changed any of `paths`. Here a merge has the files that it brought into the branch. */
export function readFirstParentChanges(root: string, tip: string, paths: string[]): Promise<Commit[]> {
  return readLog(root, ['--first-parent', '-m', tip, '--', ...paths.map((path) => `:(literal)${path}`)]);
}

/** The paths, from the root, of the files that differ between two commits. */
export function listChangedFiles(root: string, from: string, to: string): string[] {
  return splitAtNul(git(root, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to, '--']));
}

/** HEAD with its first parent, and the paths that it changed. A merge has none. */
export function readHeadChanges(root: string): { id: string; parent: string | undefined; files: string[] } {
  const args = [
    'diff-tree',
    '--always',
    '--root',
    '--parents',
    '-r',
    '-z',
    '--name-only',
    '--no-renames',
    'HEAD',
    '--',
  ];
  const [commits, ...files] = splitAtNul(git(root, args)) as [string, ...string[]];
  const [id, parent] = commits.split(' ') as [string, string?];
  return { id, parent, files };
}

/** Asks git how .mailmap spells each of `people`, and returns a look-up of the answers. */
export function readMailmap(root: string, people: Person[]): (person: Person) => Person {
  const contact = ({ name, email }: Person): string => `${name} <${email}>`;
  const contacts = [...new Set(people.map(contact))];
  const lines =
    contacts.length > 0 ? git(root, ['check-mailmap', '--stdin'], `${contacts.join('\n')}\n`).split('\n') : [];
  const mapped = new Map(contacts.map((each, index) => [each, parsePerson(lines[index] ?? '')]));
  return (person) => mapped.get(contact(person)) ?? person;
}

/** The committer's date, in ISO 8601. */
export function readCommitDate(root: string, commit: string): string {
  return withNumericOffset(git(root, [...ignoringUserSettings('log'), '-1', '--format=%cI', commit, '--']).trim());
}

/** The commits on any branch, without merges, whose message has one of these pull request numbers, such as `#12`. */
export function readCommitsWithNumbers(root: string, numbers: string[]): Promise<Commit[]> {
  const pattern = `--grep=(${numbers.join('|')})([^0-9]|$)`;
  return readLog(root, ['--no-merges', '--extended-regexp', pattern, '--branches', '--remotes', '--']);
}
