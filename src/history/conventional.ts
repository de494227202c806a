/** Reads Conventional Commits. */
import type { CommitMessage } from './messages';

export type ChangeKind = 'breaking' | 'feature' | 'fix' | 'other';

const HEADER = /^([a-z]+)(?:\(([^()]*)\))?(!)?: +(\S.*)$/i;

export function kindOf({ subject, body }: CommitMessage): ChangeKind {
  const [, type = '', , mark] = HEADER.exec(subject) ?? [];
  if (mark || body.some((line) => /^BREAKING[ -]CHANGE:/.test(line))) return 'breaking';
  return /^feat$/i.test(type) ? 'feature' : /^fix$/i.test(type) ? 'fix' : 'other';
}

/** The subject without a `feat` or `fix` that its group says already. The scope stays. */
export function withoutType(subject: string): string {
  const [, type = '', scope, , description] = HEADER.exec(subject) ?? [];
  if (description === undefined || !/^(?:feat|fix)$/i.test(type)) return subject;
  return scope ? `${scope}: ${description}` : description;
}
