/** Prepares a command for programs. It does for them what commander does for the command line: it checks the options. */
import { RunError, UserError, type Message } from '../text/errors';
import { replaceFlags, rewordError } from '../text/flags';
import { quote } from '../text/strings';
import { findSimilar } from '../text/suggest';
import type { CommandOptions, CommandResult, PlanResult } from './command';
import type { OptionNames } from './option-names';

/** The start of `noPush`, `skip_tag` or `isStrict`. */
const LEADING_WORD = /^-*(?:do[-_]?not|dont|no|skip|without|disable|should|is|do)[-_]?/i;

/** The options that keep a release from being published. Any name with that word in it is taken for the option. */
const SAFETY_OPTIONS = [
  { name: 'dryRun', word: /dry/i },
  { name: 'push', word: /push/i },
];

function findIntendedOption(given: string, known: string[]): string | undefined {
  return (
    findSimilar(given, known) ??
    findSimilar(given.replace(LEADING_WORD, ''), known) ??
    SAFETY_OPTIONS.find(({ name, word }) => known.includes(name) && word.test(given))?.name
  );
}

/** These options are off only when they are `false`. A program that reads its settings as text could pass "false". */
const ON_BY_DEFAULT = ['push', 'tag'];
const MEANT_AS_TRUE = /^(?:true|yes|on|1)$/i;

/** Throws for an option that would otherwise let a release go out against the caller's wish. */
function requireNoMisreadOption(options: Record<string, unknown>, known: string[]): void {
  for (const name of ON_BY_DEFAULT.filter((name) => known.includes(name))) {
    const value = options[name];
    if ((typeof value === 'string' || typeof value === 'number') && !MEANT_AS_TRUE.test(String(value)))
      throw new RunError(`\`${name}\` is ${JSON.stringify(value)}, so nothing was done. Give it true or false.`);
  }
  if (known.includes('push') && options.edit)
    throw new RunError('only the command line can open an editor, so nothing was done. Leave out `edit`.');
}

/** Throws for an option that is nearly a known one. Returns a warning for each other unknown option. */
function checkOptionNames(options: object, known: string[]): Message[] {
  const unknown = Object.entries(options).filter(([name, value]) => value !== undefined && !known.includes(name));
  return unknown.map(([name]) => {
    const problem = `this command has no option ${quote(name)}`;
    const intended = findIntendedOption(name, known);
    if (intended === undefined) return { severity: 'warning', message: `${problem}. Leave it out.` };
    throw new RunError(`${problem}, so nothing was done. Did you mean \`${intended}\`?`);
  });
}

/** A command words its summary for a real run, and a program may print that. */
function withSummaryOfDryRun<Result extends object>(result: Result): Result {
  const { dryRun, summary } = result as Partial<PlanResult>;
  if (!dryRun || summary === undefined) return result;
  return { ...result, summary: `Dry run: nothing was changed. A real run would end with: ${summary}` };
}

/** Returns a command that checks the names of its options, and whose messages name options in place of flags. */
export function forLibrary<Options extends CommandOptions, Result extends CommandResult>(
  command: (cwd: string, options: Options) => Promise<Result>,
  names: OptionNames<NoInfer<Options>>,
): (cwd: string, options?: Options) => Promise<Result> {
  const known = Object.keys(names);
  const reword = (text: string): string => replaceFlags(text, known);
  return async (cwd, options = {} as Options) => {
    const messages: Message[] = [];
    const onMessage = (original: Message): void => {
      const message = { ...original, message: reword(original.message) };
      messages.push(message);
      options.onMessage?.(message);
    };
    // The prototype keeps the options that the caller's object inherits.
    const withListener = Object.setPrototypeOf({ ...options, onMessage }, options) as Options;
    try {
      requireNoMisreadOption(options as Record<string, unknown>, known);
      checkOptionNames(options, known).forEach(onMessage);
      return { ...withSummaryOfDryRun(await command(cwd, withListener)), messages };
    } catch (error) {
      rewordError(error, reword);
      if (error instanceof UserError) error.messages = messages;
      throw error;
    }
  };
}
