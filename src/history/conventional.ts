/** Reads Conventional Commits. */
import type { CommitMessage } from './messages';

export type ChangeKind = 'breaking' | 'feature' | 'fix' | 'other';

/** `type(scope)!: description`, where the scope and the `!` are optional. */
const HEADER = /^([a-z]+)(?:\(([^()]*)\))?(!)?: +(\S.*)$/i;

const BREAKING_FOOTER = /^BREAKING[ -]CHANGE:/;
/** Any `Word: text` could be a footer, but a note can have lines such as "Before: …". So only these end a note. */
const OTHER_FOOTER = /^(?:refs?|closes|fixes|resolves|see-also)(?:: | #\d)/i;

const WEIGHTIEST_FIRST: ChangeKind[] = ['breaking', 'feature', 'fix', 'other'];

export function weightierKind(a: ChangeKind, b: ChangeKind): ChangeKind {
  return WEIGHTIEST_FIRST.indexOf(a) <= WEIGHTIEST_FIRST.indexOf(b) ? a : b;
}

/** The lines of each `BREAKING CHANGE:` footer of a message, without those two words. */
export function findBreakingNotes({ body }: CommitMessage): string[][] {
  // GitHub writes a squash as a list of messages. Each starts with "* " and its subject, between blank lines.
  const isSquash = body.find((line) => line.trim() !== '')?.startsWith('* ');
  const isBlank = (index: number): boolean => (body[index] ?? '').trim() === '';
  const notes: string[][] = [];
  let note: string[] | undefined;
  body.forEach((line, index) => {
    const startsNextMessage = isSquash && line.startsWith('* ') && isBlank(index - 1) && isBlank(index + 1);
    if (BREAKING_FOOTER.test(line)) {
      note = [line.replace(BREAKING_FOOTER, '')];
      notes.push(note);
    } else if (startsNextMessage || OTHER_FOOTER.test(line)) {
      note = undefined;
    } else {
      note?.push(line);
    }
  });
  const texts = notes.map((lines) => lines.join('\n').trim());
  return texts.filter((text) => text !== '').map((text) => text.split('\n'));
}

export function parseChangeKind({ subject, body }: CommitMessage): ChangeKind {
  const [, type = '', , breakingMark] = HEADER.exec(subject) ?? [];
  if (breakingMark || body.some((line) => BREAKING_FOOTER.test(line))) return 'breaking';
  if (type.toLowerCase() === 'feat') return 'feature';
  return type.toLowerCase() === 'fix' ? 'fix' : 'other';
}

/** Removes `feat` or `fix` from a subject, because the title of its group says the same. The scope stays. */
export function withoutType(subject: string): string {
  const [, type = '', scope, , description] = HEADER.exec(subject) ?? [];
  if (description === undefined || !/^(?:feat|fix)$/i.test(type)) return subject;
  return scope ? `${scope}: ${description}` : description;
}
