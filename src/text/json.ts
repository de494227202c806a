import { errorMessage, RunError } from './errors';
import { lineAt, collapseWhitespace } from './strings';

/** Parses JSON that the user wrote. Throws a `RunError` that gives the line of a syntax error, if Node reports it. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = collapseWhitespace(errorMessage(error)).slice(0, 200);
    const position = /position (\d+)/.exec(cause)?.[1];
    throw new RunError(`this is not valid JSON (${cause}). Correct it.`, {
      line: position ? lineAt(text, Number(position)) : undefined,
    });
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
