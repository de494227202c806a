/** Reads Conventional Commits. */
import type { CommitMessage } from './messages';

export type ChangeKind = 'breaking' | 'feature' | 'fix' | 'other';

/** `type(scope)!: description`, where the scope and the `!` are optional. */
const HEADER = /^([a-z]+)(?:\(([^()]*)\))?(!)?: +(\S.*)$/i;

export function parseChangeKind({ subject, body }: CommitMessage): ChangeKind {
  const [, type = '', , breakingMark] = HEADER.exec(subject) ?? [];
  if (breakingMark || body.some((line) => /^BREAKING[ -]CHANGE:/.test(line))) return 'breaking';
  if (type.toLowerCase() === 'feat') return 'feature';
  return type.toLowerCase() === 'fix' ? 'fix' : 'other';
}

/** Removes `feat` or `fix` from a subject, because the title of its group says the same. The scope stays. */
export function withoutType(subject: string): string {
  const [, type = '', scope, , description] = HEADER.exec(subject) ?? [];
  if (description === undefined || !/^(?:feat|fix)$/i.test(type)) return subject;
  return scope ? `${scope}: ${description}` : description;
}
