/** Reads commit messages. */
import type { Person } from '../changelog/model';
import { readPerson } from '../changelog/people';
import { blankControls, splitLines } from '../text/strings';
import type { Commit } from './commits';

export interface Message {
  subject: string;
  /** The lines after it, without trailers and other noise. */
  body: string[];
}

const NOISE = [
  /^[a-z][\w-]*-(?:by|to):/i,
  /^(?:change-id|git-svn-id|reviewed-on|cc|piperorigin-revid|former-commit-id):/i,
  /^\(cherry[ -]picked from commit \w+\)$/i,
  /^[-=_*]{3,}$/,
  /^(?:# ?)?Conflicts:$|^#(?:\t| {2})/,
];

function isNoise(line: string): boolean {
  return NOISE.some((pattern) => pattern.test(line.trim()));
}

/** The subject is the first paragraph, as in git, but it ends where a list or a trailer starts. */
export function readMessage(message: string): Message {
  const lines = splitLines(message.trim()).map(blankControls);
  const found = lines.findIndex((line, index) => index > 0 && (/^\s*(?:$|[-*+] |\d+\. )/.test(line) || isNoise(line)));
  const end = found < 0 ? lines.length : found;
  return {
    subject: lines
      .slice(0, end)
      .map((line) => line.trim())
      .join(' '),
    body: lines.slice(end).filter((line) => !isNoise(line)),
  };
}

/** A commit whose subject is only a version, or a tag such as `v1.2.3`. */
export function isReleaseCommit({ subject }: Message): boolean {
  return /^(?:v|[\w.-]+[-_/]v?)?\d+\.\d+\.\d+(?: \([#!]\d+\))?$/.test(subject);
}

/** Whether a merge only brings a branch up to date. */
export function isCatchUpMerge({ message }: Commit): boolean {
  return (
    /^Merge (?:remote-tracking branch|(?:remote )?branch '[^']*' of |branch '(?:main|master|rolling|develop)' into )/.test(
      message,
    ) && !/^See merge request/m.test(message)
  );
}

/** The title and number of the pull request behind a merge of GitHub, GitLab, Gitea or Bitbucket. */
export function mergeMessage({ message }: Commit): Message {
  const own = readMessage(message);
  const gitea = /^Merge pull request '(.*)' \((#\d+)\) from /.exec(own.subject);
  if (gitea) return { subject: `${gitea[1]} (${gitea[2]})`, body: own.body };
  const gitLab = /^See merge request \S*?(!\d+)$/m;
  const number =
    /^Merge(?: pull request|d in \S+ \(pull request) (#\d+)/.exec(own.subject)?.[1] ?? gitLab.exec(message)?.[1];
  const { subject, body } = readMessage(own.body.join('\n').replace(gitLab, ''));
  if (number === undefined || subject === '') return own;
  return { subject: subject.endsWith(`(${number})`) ? subject : `${subject} (${number})`, body };
}

export function coAuthorsOf({ message }: Commit): Person[] {
  return [...message.matchAll(/^[ \t]*co-authored-by:(.*)$/gim)].flatMap(([, text = '']) => readPerson(text) ?? []);
}

export function isBot({ name, email }: Person): boolean {
  return (
    /\[bot\]|[\s_-]bot$|^(?:dependabot|mergify|github[- ]actions?|renovate|pre-commit-ci|copilot)(?:$|-)/i.test(name) ||
    email.includes('[bot]@')
  );
}
