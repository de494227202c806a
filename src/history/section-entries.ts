/** Tells whether a section lists a commit, whoever wrote the entry. */
import type { Content } from '../changelog/model';
import { bareText } from '../changelog/spans';
import { getOrCreate } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import { withoutType } from './conventional';
import { MARKDOWN_LINK, splitPullRequestNumbers } from './messages';

/** The catkin tools copy a whole message into one paragraph, so the subject is one of its first few lines. */
const MOST_SUBJECT_LINES = 4;

interface Listed {
  numbers: string[];
}

/** The words, whatever their markup and escapes, and the numbers after them. */
function read(text: string): { key: string; numbers: string[] } {
  const { title, numbers } = splitPullRequestNumbers(
    collapseWhitespace(text.replace(MARKDOWN_LINK, '$1').replace(/[*`_|\\]/g, '')).replace(/\)\.$/, ')'),
  );
  return { key: title.replace(/\.$/, ''), numbers };
}

export class Listing {
  private readonly byText = new Map<string, Map<Content, Listed>>();
  private readonly numbers = new Set<string>();

  constructor(body: Content[]) {
    for (const block of body) {
      if (block.type === 'list') for (const item of block.items) this.addItem(item.body);
    }
  }

  private addItem(body: Content[]): void {
    const [first] = body;
    if (first?.type === 'paragraph') {
      const lines = bareText(first.spans).split('\n');
      const starts = lines.slice(0, MOST_SUBJECT_LINES).map((_, index) => lines.slice(0, index + 1));
      for (const start of [...starts, lines]) {
        const { key, numbers } = read(start.join(' '));
        getOrCreate(this.byText, key, () => new Map<Content, Listed>()).set(first, { numbers });
        for (const number of numbers) this.numbers.add(number);
      }
    }
    for (const block of body) if (block.type === 'list') for (const item of block.items) this.addItem(item.body);
  }

  /** How many entries have this subject. Two different numbers make two changes, but a missing one does not. */
  count(subject: string): number {
    if (this.byText.size === 0) return 0;
    const entries = [...new Set([subject, withoutType(subject)])].flatMap((text) => {
      const { key, numbers } = read(text);
      return [...(this.byText.get(key)?.values() ?? [])].filter(
        (entry) =>
          numbers.length === 0 ||
          entry.numbers.length === 0 ||
          entry.numbers.some((number) => numbers.includes(number)),
      );
    });
    return entries.length;
  }

  hasNumber(number: string): boolean {
    return this.numbers.has(number);
  }
}
