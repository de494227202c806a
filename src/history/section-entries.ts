/** Finds out whether a section has an entry for a commit, whoever wrote that entry. */
import type { Content } from '../changelog/model';
import { bareText } from '../changelog/spans';
import { getOrCreate } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import { withoutType } from './conventional';
import { splitPullRequestNumbers, withoutMarkdownLinks } from './messages';

/** The catkin tools copy a whole message into one paragraph, so the subject is its first line, or its first few. */
const MOST_SUBJECT_LINES = 4;

/** Splits an entry or a subject into its words, without markup and escapes, and the pull request numbers after them. */
function normalize(text: string): { words: string; numbers: string[] } {
  const withoutMarkup = collapseWhitespace(withoutMarkdownLinks(text).replace(/[*`_|\\]/g, ''));
  const { title, numbers } = splitPullRequestNumbers(withoutMarkup.replace(/\)\.$/, ')'));
  return { words: title.replace(/\.$/, ''), numbers };
}

/** Two different numbers mean two different changes, but a missing number does not. */
function numbersAgree(a: string[], b: string[]): boolean {
  return a.length === 0 || b.length === 0 || a.some((number) => b.includes(number));
}

export class SectionEntries {
  /** For the words of a subject: the entries that have them, each with its pull request numbers. */
  private readonly entriesByWords = new Map<string, Map<Content, string[]>>();
  private readonly numbers = new Set<string>();

  constructor(body: Content[]) {
    this.addLists(body);
  }

  private addLists(body: Content[]): void {
    for (const block of body) {
      if (block.type !== 'list') continue;
      for (const item of block.items) {
        this.addEntry(item.body[0]);
        this.addLists(item.body);
      }
    }
  }

  private addEntry(entry: Content | undefined): void {
    if (entry?.type !== 'paragraph') return;
    const lines = bareText(entry.spans).split('\n');
    const possibleSubjects = lines.slice(0, MOST_SUBJECT_LINES).map((_, index) => lines.slice(0, index + 1));
    for (const subjectLines of [...possibleSubjects, lines]) {
      const { words, numbers } = normalize(subjectLines.join(' '));
      getOrCreate(this.entriesByWords, words, () => new Map<Content, string[]>()).set(entry, numbers);
      for (const number of numbers) this.numbers.add(number);
    }
  }

  /** How many entries have this subject, with or without its `feat:` or `fix:`. */
  count(subject: string): number {
    if (this.entriesByWords.size === 0) return 0;
    let count = 0;
    for (const text of new Set([subject, withoutType(subject)])) {
      const { words, numbers } = normalize(text);
      for (const entryNumbers of this.entriesByWords.get(words)?.values() ?? [])
        if (numbersAgree(numbers, entryNumbers)) count++;
    }
    return count;
  }

  /** Whether an entry ends in this pull request number, such as `#12`. */
  hasNumber(number: string): boolean {
    return this.numbers.has(number);
  }
}
