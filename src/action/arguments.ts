import { RunError } from '../text/errors';

const PIECE = /(\s+|\\\r?\n)|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|([^\s'"\\]+)|[^]/g;

/** The operators of a shell. They are refused, since as plain arguments they would make a wrong command seem to work. */
const OPERATOR = /^(?:&&?|\|\|?|;|\d?>.*|<.*)$/;

/** Splits the input `command` at white space. Quotes and backslashes work as in a shell, and nothing is expanded. */
export function splitArguments(text: string): string[] {
  const args: string[] = [];
  let continuesArgument = false;
  for (const [piece, space, single, double, escaped, bare] of text.matchAll(PIECE)) {
    if (space !== undefined) {
      continuesArgument = false;
      continue;
    }
    const part = single ?? double?.replace(/\\(["\\])/g, '$1') ?? escaped ?? bare;
    if (part === undefined)
      throw new RunError(`the input "command" has a ${piece} that nothing closes. Close it, or put a \\ before it.`);
    if (!continuesArgument && OPERATOR.test(bare ?? '')) {
      throw new RunError(
        `the input "command" has "${part}", but no shell reads it. Use one step for each command, --output for a file, or quotes for text.`,
      );
    }
    args.push(continuesArgument ? `${args.pop()}${part}` : part);
    continuesArgument = true;
  }
  return args;
}
