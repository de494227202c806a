/** Prepares a command for programs. It does for them what commander does for the command line: it checks the options. */
import { RunError, UserError, type Message } from '../text/errors';
import { replaceFlags, rewordError } from '../text/flags';
import { checkOptions, requireKind, type OptionKinds } from '../text/option-kinds';
import type { CommandOptions, CommandResult, PlanResult } from './command';

/** A release that was meant to be edited must not go out without that. */
function requireNoEditor(options: object | undefined, known: string[]): void {
  if (known.includes('push') && (options as { edit?: unknown } | undefined)?.edit)
    throw new RunError('only the command line can open an editor, so nothing was done. Leave out `edit`.');
}

/** A command words its summary for a real run, and a program may print that. */
function withSummaryOfDryRun<Result extends object>(result: Result): Result {
  const { dryRun, summary } = result as Partial<PlanResult>;
  if (!dryRun || summary === undefined) return result;
  return { ...result, summary: `Dry run: nothing was changed. A real run would end with: ${summary}` };
}

/** Returns a command that checks its arguments, and whose messages name options in place of flags. */
export function forLibrary<Options extends CommandOptions, Result extends CommandResult>(
  command: (cwd: string, options: Options) => Promise<Result>,
  kinds: OptionKinds<NoInfer<Options>>,
): (cwd: string, options?: Options) => Promise<Result> {
  const known = Object.keys(kinds);
  const reword = (text: string): string => replaceFlags(text, known);
  return async (cwd, given) => {
    const messages: Message[] = [];
    const onMessage = (original: Message): void => {
      const message = { ...original, message: reword(original.message) };
      messages.push(message);
      given?.onMessage?.(message);
    };
    try {
      requireKind('cwd', cwd, 'string');
      requireNoEditor(given, known);
      const { options, warnings } = checkOptions<Options>(given, kinds);
      for (const message of warnings) onMessage({ severity: 'warning', message });
      return { ...withSummaryOfDryRun(await command(cwd, { ...options, onMessage })), messages };
    } catch (error) {
      rewordError(error, reword);
      if (error instanceof UserError) error.messages = messages;
      throw error;
    }
  };
}
