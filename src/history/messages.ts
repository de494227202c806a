/** Parses commit messages. */
import type { Commit } from '../git/log';
import { blankControls, splitLines } from '../text/strings';
import { isLongLived } from './branches';
import { shortId } from './commits';

export interface CommitMessage {
  subject: string;
  /** The lines after it, without trailers and other noise. */
  body: string[];
}

const NOISE = [
  /^[a-z][\w-]*-(?:by|to):/i,
  /^(?:change-id|git-svn-id|reviewed-on|cc|piperorigin-revid|former-commit-id):/i,
  /^\(cherry[ -]picked from commit \w+\)$/i,
  /^[-=_*]{3,}$/,
  /^changelog: /i,
  /^\[skip changelog\]$/i,
  /^(?:# ?)?Conflicts:$|^#(?:\t| {2})/,
];

/** Whether a line is a trailer or another note that does not describe the change. */
export function isNoise(line: string): boolean {
  return NOISE.some((pattern) => pattern.test(line.trim()));
}

function endsSubject(line: string): boolean {
  return /^\s*(?:$|[-*+] |\d+\. )/.test(line) || isNoise(line);
}

/** The subject is the first paragraph, as in git, but it ends where a list or a trailer starts. */
function parseMessage(message: string): CommitMessage {
  const lines = splitLines(message.trim()).map(blankControls);
  const found = lines.findIndex((line, index) => index > 0 && endsSubject(line));
  const end = found < 0 ? lines.length : found;
  const subjectLines = lines.slice(0, end).map((line) => line.trim());
  return { subject: subjectLines.join(' '), body: lines.slice(end).filter((line) => !isNoise(line)) };
}

/** A rebase and a cherry-pick give a commit a new id, but keep these three. */
export function authorDateAndSubject({ author, date, message }: Commit): string {
  return `${author.email} ${date} ${message.split('\n', 1)[0]}`;
}

/** The version, if the subject is only that, or a tag such as `v1.2.3`. */
export function versionInSubject(subject: string): string | undefined {
  return /^(?:v|[\w.-]+[-_/]v?)?(\d+\.\d+\.\d+)(?:[-_+][a-z]+)?(?: \([#!]\d+\))?$/.exec(subject)?.[1];
}

const LAST_NUMBERS = /\s?\((?:backport (?:of )?)?([#!]\d+(?:, ?[#!]\d+)*)\)$/i;

/** Splits a subject into its title and the pull request numbers that squashes and backports put at its end. */
export function splitPullRequestNumbers(subject: string): { title: string; numbers: string[] } {
  const numbers: string[] = [];
  let title = subject.trimEnd();
  while (title.endsWith(')')) {
    // Only the end is searched, so that a very long subject takes no longer.
    const found = LAST_NUMBERS.exec(title.slice(-200));
    if (!found) break;
    numbers.unshift(...(found[1] ?? '').split(/, ?/));
    title = title.slice(0, -found[0].length);
  }
  return { title, numbers };
}

/** The numbers of the pull requests that a commit or a merge is, such as `#12`. */
export function pullRequestNumbers(commit: Commit): string[] {
  if (!/[#!]\d/.test(commit.message)) return [];
  const merged = commit.parents.length > 1 ? /^Merge pull request (#\d+)/.exec(commit.message)?.[1] : undefined;
  return merged ? [merged] : splitPullRequestNumbers(commitSubject(commit)).numbers;
}

/** Whether a merge only brings a branch up to date: with its remote, as `git pull` does, or with a release branch. */
export function isCatchUpMerge({ message }: Commit, isReleaseBranch = isLongLived): boolean {
  // GitLab words the merge of a merge request like any other merge.
  if (/^See merge request/m.test(message)) return false;
  if (/^Merge (?:remote-tracking branch|(?:remote )?branch '[^']*' of )/.test(message)) return true;
  const source = /^Merge branch '([^']*)' into /.exec(message)?.[1];
  return source !== undefined && isReleaseBranch(source);
}

const GITLAB_FOOTER = /^See merge request \S*?(!\d+)$/m;

/** The title and number of the pull request behind a merge of GitHub, GitLab, Gitea or Bitbucket, or one such as "Merge #12: title". */
export function mergeMessage({ message }: Commit): CommitMessage {
  const merge = parseMessage(message);
  const gitea = /^Merge pull request '(.*)' \((#\d+)\) from /.exec(merge.subject);
  if (gitea) return { subject: `${gitea[1]} (${gitea[2]})`, body: merge.body };
  const byHand = /^Merged? (?:PR ?|pull request )?(#\d+): (.+)/.exec(merge.subject);
  if (byHand) return { subject: `${byHand[2]} (${byHand[1]})`, body: merge.body };
  const gitHubOrBitbucket = /^Merge(?: pull request|d in \S+ \(pull request) (#\d+)/.exec(merge.subject);
  const number = gitHubOrBitbucket?.[1] ?? GITLAB_FOOTER.exec(message)?.[1];
  // These three put the title of the pull request into the body.
  const { subject, body } = parseMessage(merge.body.join('\n').replace(GITLAB_FOOTER, ''));
  if (number === undefined || subject === '') return merge;
  return { subject: subject.endsWith(`(${number})`) ? subject : `${subject} (${number})`, body };
}

/** A commit can belong to every package, and its message is parsed only once. */
const MESSAGE_CACHE = new WeakMap<Commit, CommitMessage>();

/** For a merge, this is the message of its pull request. */
export function commitMessage(commit: Commit): CommitMessage {
  let message = MESSAGE_CACHE.get(commit);
  if (!message) {
    message = commit.parents.length > 1 ? mergeMessage(commit) : parseMessage(commit.message);
    MESSAGE_CACHE.set(commit, message);
  }
  return message;
}

export function commitSubject(commit: Commit): string {
  return commitMessage(commit).subject;
}

/** A label can have two levels of brackets in it, and an address one level of parentheses. */
const LINK_LABEL = String.raw`(?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\]){0,2000}\]){1,2000}`;
const LINK_ADDRESS = String.raw`(?:https?://|ftp://|mailto:)(?:[^\s()<>]|\([^\s()<>]*\)){1,2000}`;

/** `[label](address)`. It must match every link that the rule `broken-link` reports, so that drafts have none. */
export const MARKDOWN_LINK = new RegExp(String.raw`\[(${LINK_LABEL})\]\((${LINK_ADDRESS})\)`, 'g');

/** Replaces each Markdown link by the text that a reader sees. The label of a badge has another link in it. */
export function withoutMarkdownLinks(text: string, passes = 8): string {
  const shown = text.replace(MARKDOWN_LINK, (_, label: string, url: string) => label.trim() || url);
  return shown === text || passes === 1 ? shown : withoutMarkdownLinks(shown, passes - 1);
}

/** Names a commit in a message to the user. */
export function describeCommit(commit: Commit): string {
  return `${shortId(commit.id)} "${commitSubject(commit)}"`;
}

/** Lists commits in a message to the user, one in a line. */
export function describeCommits(commits: Commit[], describe = commitSubject): string {
  return commits.map((commit) => `  ${shortId(commit.id)} ${describe(commit)}`).join('\n');
}

const MOST_SHOWN = 10;

/** One line for each of the first ten commits, and a count of the rest. */
export function describeFirstCommits(commits: Commit[], describe = commitSubject): string {
  const rest = commits.length - MOST_SHOWN;
  return describeCommits(commits.slice(0, MOST_SHOWN), describe) + (rest > 0 ? `\n  and ${rest} more` : '');
}
