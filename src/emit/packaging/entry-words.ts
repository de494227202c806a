/** Compares the text of a stored entry with that of its section, word by word. Layout and punctuation do not count. */

const WORD = /[\p{L}\p{N}]+/gu;
const SPACE = ' '.charCodeAt(0);

/** bloom copies docutils' messages about a nested block into the entry. Some messages have a second line. */
const DOCUTILS_MESSAGE = /<string>:\d*: \([A-Z]+\/\d\) .*(?:\r?\n *(?:Treating|Trying) .*)?/g;
/** bloom writes an e-mail address and a link inside the file as if they had a URL, and numbers every list from 1. */
const OTHER_ADDITIONS = /mailto:|<None>|^ +\d+\. /gm;

/** Splitting a word is slow. A longer word, or an entry with more unknown words, is taken as a person's. */
const MAX_JOINED_LENGTH = 100;
const MAX_JOINED_WORDS = 200;

function splitWords(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** The `words` that are left when each of `others` has removed one that is equal to it. */
function subtractWords(words: string[], others: string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of others) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words.filter((word) => {
    const count = counts.get(word) ?? 0;
    if (count > 0) counts.set(word, count - 1);
    return count === 0;
  });
}

/** Whether the character at `index` is white space, or is outside the text. */
function isGapAt(text: string, index: number): boolean {
  return !(text.charCodeAt(index) > SPACE);
}

/** A search for a line that fails reads the whole entry. So after this many, no more lines are searched for. */
const MAX_FAILED_SEARCHES = 50;

/** The words of the section that the entry lacks, in their order. */
export function findMissingWords(entry: string, section: string): string[] {
  // Counting words is slow. Most lines of the section stand in the entry as they are, so those are first taken out of both.
  const restOfSection: string[] = [];
  const restOfEntry: string[] = [];
  let at = 0;
  for (const row of section.split('\n')) {
    const line = row.trim();
    const start = restOfSection.length > MAX_FAILED_SEARCHES ? -1 : entry.indexOf(line, at);
    if (start >= 0 && isGapAt(entry, start - 1) && isGapAt(entry, start + line.length)) {
      restOfEntry.push(entry.slice(at, start));
      at = start + line.length;
    } else if (line !== '') restOfSection.push(line);
  }
  if (restOfSection.length === 0) return [];
  return subtractWords(splitWords(restOfSection.join(' ')), splitWords([...restOfEntry, entry.slice(at)].join(' ')));
}

export function hasDocutilsMessage(entry: string): boolean {
  return entry.includes('<string>:') && entry.search(DOCUTILS_MESSAGE) >= 0;
}

/** Whether `word` is several of the `parts` with nothing between them. bloom joins the paragraphs of a bullet like that. */
function isJoinedFrom(word: string, parts: Set<string>): boolean {
  if (word.length > MAX_JOINED_LENGTH) return false;
  const ends = [0];
  for (let end = 1; end <= word.length; end++)
    if (ends.some((start) => parts.has(word.slice(start, end)))) ends.push(end);
  return ends.at(-1) === word.length;
}

/** Whether the entry has a word that comes neither from its section nor from bloom. */
export function hasOwnWords(entry: string, section: string): boolean {
  const entryWords = splitWords(entry.replace(DOCUTILS_MESSAGE, ' ').replace(OTHER_ADDITIONS, ' '));
  const sectionWords = splitWords(section);
  const unused = new Set(subtractWords(sectionWords, entryWords));
  const unknown = subtractWords(entryWords, sectionWords);
  return unknown.length > MAX_JOINED_WORDS || unknown.some((word) => !isJoinedFrom(word, unused));
}
