/** Messages are written for the command line. For the library, this puts the names of options in place of flags. */
import { UserError } from './errors';

/** An indented line quotes a commit or a command. */
const INDENTED_LINE = /^[ \t].*/;
/** A flag, perhaps with a value: a text in quotes, a version, a part of a version, or a placeholder such as REF. */
const FLAG = /(?<![^\s(])(--[a-z][a-z-]*|-y\b)(?: ("[^"]*"|\d+(?:\.\d+)+|(?:major|minor|patch|auto|[A-Z]{3,})\b))?/;
const QUOTED_FLAG = /"(--[a-z][a-z-]*) ([^" ]+)"/;
/** Any other text in quotes is the user's own, or a whole shell command. */
const QUOTED_TEXT = /"[^"\n]*"/;

/** The parts of a message. Only those with a flag have groups. */
const PARTS = new RegExp([INDENTED_LINE, FLAG, QUOTED_FLAG, QUOTED_TEXT].map(({ source }) => source).join('|'), 'gm');

function toCamelCase(words: string): string {
  return words.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The option as a program writes it, or `undefined` if none of the `known` options stands for the flag. */
function describeOption(flag: string, value: string | undefined, known: readonly string[]): string | undefined {
  const name = flag === '-y' ? 'nonInteractive' : toCamelCase(flag.replace(/^--(no-)?/, ''));
  if (!known.includes(name)) return undefined;
  if (flag.startsWith('--no-')) return `\`${name}: false\``;
  return value === undefined ? `\`${name}\`` : `\`${name}: "${value.replaceAll('"', '')}"\``;
}

/** Turns `--dry-run` into `dryRun`, `--no-push` into `push: false`, and `--bump minor` into `bump: "minor"`. */
export function replaceFlags(message: string, known: readonly string[]): string {
  return message.replace(PARTS, (part: string, ...groups: (string | undefined)[]) => {
    const [flag, value, quotedFlag, quotedValue] = groups;
    if (flag !== undefined) return describeOption(flag, value, known) ?? part;
    if (quotedFlag !== undefined) return describeOption(quotedFlag, quotedValue, known) ?? part;
    return part;
  });
}

/** Rewords a `UserError`, also in its stack, which is what Node prints if nobody catches it. */
export function rewordError(error: unknown, reword: (message: string) => string): void {
  if (!(error instanceof UserError)) return;
  const message = reword(error.message);
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
}
