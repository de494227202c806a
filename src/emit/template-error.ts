/** Errors in a user's template, in plain words and with their line. */
import { errorMessage, RunError } from '../text/errors';
import { quote } from '../text/strings';

/** An error in the user's template, not in the changelog. */
export class TemplateError extends RunError {}

const ADVICE = '--print-context shows the names that a template can use.';

export function unknownNameError(name: string, line: number | undefined): TemplateError {
  return new TemplateError(`the name ${quote(name)} does not exist at this place in the template. ${ADVICE}`, { line });
}

/** Converts what Handlebars or a helper threw. `call` is the helper that was running, if there was one. */
export function toTemplateError(error: unknown, call?: { name: string; line: number }): TemplateError {
  if (error instanceof TemplateError) return error;
  // Handlebars quotes the template in the middle lines of a message, so only the first and last lines are kept.
  const [first = '', ...others] = errorMessage(error).split('\n');
  const place = /on line (\d+)| - (\d+):\d+$/.exec(first);
  const line = place ? Number(place[1] ?? place[2]) : call?.line;
  const unknownName = /^"(.+)" not defined in /.exec(first)?.[1];
  if (unknownName !== undefined) return unknownNameError(unknownName, line);

  const cause = [first, ...others.slice(-1)].join(' ').slice(0, 200);
  if (!call) return new TemplateError(`Handlebars cannot run the template: ${cause}. Correct the template.`, { line });
  // The text of a TypeError is about our code, and would not help the author of the template.
  const problem = error instanceof TypeError ? 'cannot use the value that it gets here' : `failed: ${cause}`;
  return new TemplateError(`the helper ${quote(call.name)} ${problem}. ${ADVICE}`, { line });
}
