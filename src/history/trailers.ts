/**
 * Finds what a commit message says about the changelog and about cherry-picks. A squash joins the messages of several
 * commits, and what one of those says does not hold for the whole commit.
 */
import { blankControls, collapseWhitespace, splitLines } from '../text/strings';
import { isNoise, splitPullRequestNumbers } from './messages';

/** GitHub puts this line below the joined messages, and the trailers of the whole commit below that. */
const END_OF_JOINED_MESSAGES = /^-{9}$/;

interface SquashParts {
  /** The lines that are about the whole commit, starting with its subject. */
  ownLines: string[];
  /** The lines of each message that a squash joined. */
  joined: string[][];
}

/** GitHub starts each joined message with a paragraph `* subject`, and `git merge --squash` with `commit ID`. */
function findJoinedMessageStarts(lines: string[]): number[] {
  const [subject = ''] = lines;
  if (subject.startsWith('Merge ') && splitPullRequestNumbers(subject).numbers.length === 0) return [];
  const isBlank = (index: number): boolean => (lines[index] ?? '').trim() === '';
  const starts = [...lines.keys()].filter((index) => {
    const line = lines[index] ?? '';
    if (index === 0 || !isBlank(index - 1)) return false;
    return /^commit [0-9a-f]{40,64}$/.test(line) || (line.startsWith('* ') && isBlank(index + 1));
  });
  // One such paragraph can be an ordinary list, unless the subject shows that this is a pull request.
  return starts.length > 1 || splitPullRequestNumbers(subject).numbers.length > 0 ? starts : [];
}

function splitSquash(message: string): SquashParts {
  const lines = splitLines(message.trim()).map(blankControls);
  const starts = findJoinedMessageStarts(lines);
  const lastStart = starts.at(-1);
  if (lastStart === undefined) return { ownLines: lines, joined: [] };
  const separator = lines.findLastIndex((line) => END_OF_JOINED_MESSAGES.test(line));
  const end = separator > lastStart ? separator : lines.length;
  return {
    ownLines: [...lines.slice(0, starts[0]), ...lines.slice(end + 1)],
    joined: starts.map((start, index) => lines.slice(start, starts[index + 1] ?? end)),
  };
}

function isTrailer(line: string): boolean {
  return /^(?:[\w-]+|BREAKING CHANGE): /.test(line) || isNoise(line);
}

/** The lines of the paragraphs at the end that have only trailers. A trailer that is folded becomes one line. */
function findTrailers(lines: string[]): string[] {
  const [, ...body] = lines
    .join('\n')
    .trim()
    .split(/\n\s*\n/);
  const paragraphs = body.map((text) => text.replace(/\n[ \t]+/g, ' ').split('\n'));
  const lastOrdinary = paragraphs.findLastIndex((paragraph) => !paragraph.every(isTrailer));
  return paragraphs.slice(lastOrdinary + 1).flat();
}

/** GitLab's users write these to sort a commit, and others write a link to a changelog. Neither is a new wording. */
const NO_WORDING = /^(?:added|fixed|changed|deprecated|removed|security|performance|other|https?:\S+)$/i;

interface ChangelogTrailer {
  /** The words with which the author asks to leave the commit out. */
  skip?: string;
  /** The text that the author wants for its entry. */
  wording?: string;
}

/** A mark in quotation marks, or in the middle of a sentence, is only spoken of. */
function hasSkipMark(line: string, startsParagraph: boolean): boolean {
  const [before = '', after] = line.split(/\[skip changelog\]/i);
  if (after === undefined) return false;
  const isQuoted = /["'`“‘]$/.test(before) || ['"', '`'].some((quote) => before.split(quote).length % 2 === 0);
  const hasWords = (text: string): boolean => /\p{L}/u.test(text.replace(/\[[^[\]]*\]|\([^()]*\)/g, ''));
  const startsText = startsParagraph && !hasWords(before.replace(/^[\w()!/-]+: /, ''));
  return !isQuoted && (startsText || !hasWords(after));
}

function parseOneMessage(lines: string[]): ChangelogTrailer {
  // An item of a list is about one part of the commit. So is the subject of a commit that "git rebase -i" squashed in.
  const isItem = (line: string): boolean => /^\s*[*+-] /.test(line);
  const isJoinedSubject = (line: string, index: number): boolean =>
    !lines[index - 1] && !lines[index + 1] && /^\w.*[^\s.!,:;\]] +\[skip changelog\]$/i.test(line);
  const skips = (line: string, index: number): boolean =>
    hasSkipMark(line, !lines[index - 1]?.trim()) && (index === 0 || !(isItem(line) || isJoinedSubject(line, index)));
  if (lines.some(skips)) return { skip: '[skip changelog]' };
  const trailer = findTrailers(lines).findLast((line) => /^changelog: /i.test(line));
  const value = collapseWhitespace(trailer?.slice('changelog:'.length) ?? '');
  if (/^skip$/i.test(value)) return { skip: 'Changelog: skip' };
  return value === '' || NO_WORDING.test(value) ? {} : { wording: value };
}

/**
 * Finds `[skip changelog]`, `Changelog: skip` or `Changelog: TEXT` in a commit's message. In a squash, such a mark
 * counts only outside the joined messages, unless every one of them says skip.
 */
export function parseChangelogTrailer(message: string): ChangelogTrailer {
  if (!/changelog/i.test(message)) return {};
  const { ownLines, joined } = splitSquash(message);
  const ownTrailer = parseOneMessage(ownLines);
  if (ownTrailer.wording) return ownTrailer;
  // With only one joined message, the commit's subject may stand for another, which does not say skip.
  const skipMarks = joined.map((lines) => parseOneMessage(lines).skip);
  const everyMessageSaysSkip = joined.length > 1 && skipMarks.every(Boolean);
  return everyMessageSaysSkip ? { skip: skipMarks[0] } : ownTrailer;
}

const CHERRY_PICK_LINE = /^\(cherry[ -]picked from commit ([0-9a-f]{40,64})\)$/gm;

/** The ids in all lines that `git cherry-pick -x` wrote. */
export function cherryPickSources(message: string): string[] {
  if (!message.includes('picked from')) return [];
  return [...message.matchAll(CHERRY_PICK_LINE)].map(([, id = '']) => id);
}

/** Like `cherryPickSources`, but only the lines that end the message of a commit that is no squash. */
export function cherryPickSourcesOfWholeCommit(message: string): string[] {
  if (!message.includes('picked from')) return [];
  const { ownLines, joined } = splitSquash(message);
  if (joined.length > 0) return [];
  const lastText = ownLines.findLastIndex((line) => line.trim() !== '' && !isTrailer(line));
  return cherryPickSources(ownLines.slice(lastText + 1).join('\n'));
}
