/** Escapes text so that RST shows it unchanged, with as few backslashes as is safe. */
import { announcesLiteral } from './blocks';
import { isAdornment, markerAt } from './markers';
import { expandLine } from './source';

export function escapeAll(marks: string): string {
  return marks.replace(/[^]/g, '\\$&');
}

/** Escapes inline markup. Marks that cannot be markup stay, as in `2 * 3`, `a | b` and `snake_case`. */
export function escapeInline(text: string): string {
  return text.replace(/[\\`]|\*+|\|+|_+/g, (marks: string, at: number) => {
    const [before, after] = [text.charAt(at - 1), text.charAt(at + marks.length)];
    const isWordCharacter = (char: string): boolean => /[a-zA-Z0-9]/.test(char);
    if (marks.startsWith('_')) return isWordCharacter(after) ? marks : escapeAll(marks);
    const harmless = /^[*|]/.test(marks) && (isWordCharacter(before) || (marks.length <= 2 && after === ' '));
    return harmless ? marks : escapeAll(marks);
  });
}

/** The prefix that stops a line from starting an RST construct. docutils drops an escaped space when it reads it. */
export function lineEscape(line: string): string {
  return line.startsWith('\\') ? '\\ ' : '\\';
}

/** Escapes what would make these lines of a paragraph another kind of block. */
export function escapeBlock(lines: string[]): string[] {
  return lines.map((given, index) => {
    const line = index === lines.length - 1 && announcesLiteral(given) ? `${given.slice(0, -1)}\\:` : given;
    const starts = index === 0 ? markerAt([expandLine(line, 1)], 0).kind !== 'text' : isAdornment(line);
    return starts ? lineEscape(line) + line : line;
  });
}
