import type { DeclaredVersion } from './declared';

/** The versions that stand where `pattern`, which is plain text, has `{version}`. */
export function versionsAtPattern(text: string, pattern: string): DeclaredVersion[] {
  const [before, after] = pattern
    .split('{version}')
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\r?\n/g, '\\r?\\n'));
  // Neither the tail of a longer word nor a part of a longer number is a match.
  const edge = /^\w/.test(pattern) ? '(?<!\\w)' : '';
  const expression = new RegExp(`${edge}(${before})(?<!\\d\\.?)(\\d+\\.\\d+\\.\\d+)(?!\\.?\\d)(?=${after})`, 'g');
  return [...text.matchAll(expression)].map(({ 1: lead = '', 2: value = '', index }) => ({
    start: index + lead.length,
    value,
  }));
}
