/** Prepares the functions of the entry `rep132` for programs: the kinds of their options, and the check of a call. */
import type { CaveatOptions } from './check/caveats';
import type { NotesOptions } from './emit/notes/notes';
import type { DebianOptions, UpdateOptions } from './emit/packaging/options';
import type { ImportChangelogOptions } from './import/import';
import type { Warning } from './text/errors';
import { replaceFlags, rewordError } from './text/flags';
import { checkOptions, requireKind, type Kind, type OptionKinds } from './text/option-kinds';

const CAVEAT_OPTIONS: OptionKinds<CaveatOptions> = { strict: 'boolean', rules: 'object', onWarning: 'function' };

/** The Debian and RPM functions have one table, so that a program can give all of them the same object. */
export const PACKAGING_OPTIONS: OptionKinds<DebianOptions & UpdateOptions> = {
  ...CAVEAT_OPTIONS,
  manifest: 'manifest',
  name: 'string',
  maintainer: 'person',
  releasers: 'peopleByVersion',
  rosDistro: 'string',
  increment: 'stringOrNumber',
  date: 'string',
  tagDate: 'function',
  sourceDateEpoch: 'number',
  now: 'seconds',
  snapshot: 'commit',
  limit: 'number',
  template: 'string',
  distribution: 'string',
  urgency: 'string',
  native: 'boolean',
  file: 'string',
};

export const NOTES_OPTIONS: OptionKinds<NotesOptions> = {
  ...CAVEAT_OPTIONS,
  format: 'string',
  template: 'string',
  by: 'string',
  title: 'string',
  workspaceName: 'string',
  release: 'string',
  from: 'string',
  to: 'string',
};

export const IMPORT_OPTIONS: OptionKinds<ImportChangelogOptions> = {
  from: 'string',
  name: 'string',
  fallbackName: 'string',
  onWarning: 'function',
};

/**
 * Returns a function that checks its arguments, and whose messages name options in place of flags. `parameters` has the
 * name and kind of each argument before the options, in their order.
 */
export function withCheckedArguments<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
  parameters: Record<string, Kind>,
  optionKinds?: Record<string, Kind>,
): (...args: Args) => Result {
  const expected = Object.entries(parameters);
  const reword = (message: string): string => replaceFlags(message, Object.keys(optionKinds ?? {}));
  return (...args) => {
    try {
      expected.forEach(([name, kind], index) => requireKind(name, args[index], kind));
      if (!optionKinds) return work(...args);
      const { options, warnings } = checkOptions<Record<string, unknown>>(args[expected.length], optionKinds);
      const given = options.onWarning as ((warning: Warning) => void) | undefined;
      const onWarning = given && ((warning: Warning): void => given({ ...warning, message: reword(warning.message) }));
      for (const message of warnings) onWarning?.({ message });
      return work(...([...args.slice(0, expected.length), { ...options, onWarning }] as Args));
    } catch (error) {
      rewordError(error, reword);
      throw error;
    }
  };
}
