/** An option that is declared as data. The command line and the library both take their checks from that. */
import { requireChoice } from '../text/errors';
import type { Kind } from '../text/option-kinds';
import { requireApart } from './command';

export interface OptionDeclaration {
  /** As commander takes them, such as `-m, --message <text>`. An option of the kind `strings` can be repeated. */
  flags: string;
  help: string;
  /** What a program can give. An option that has no kind exists on the command line only. */
  kind?: Kind;
  choices?: readonly string[];
  /** The names of the options that cannot be given with it. */
  conflicts?: string[];
  /** The option also has a `--no-` form, which cancels the value in the config. The help leaves that out. */
  canBeCancelled?: true;
}

export type OptionTable = Record<string, OptionDeclaration>;

export function listKinds<Table extends OptionTable>(table: Table): Record<keyof Table, Kind> {
  const pairs = Object.entries(table).flatMap(([name, { kind }]) => (kind ? [[name, kind]] : []));
  return Object.fromEntries(pairs) as Record<keyof Table, Kind>;
}

/** Throws for a value that is not among its option's choices, and for two options that exclude each other. */
export function requireAsDeclared(table: OptionTable, options: object): void {
  const values = options as Record<string, unknown>;
  // An option such as `tag` is on by default, so it counts as given when it is `false`.
  const isOnByDefault = (name: string): boolean => table[name]?.kind === 'booleanOnByDefault';
  const toGivenName = (name: string): string => (isOnByDefault(name) ? `${name}: false` : name);
  const given = Object.fromEntries(
    Object.keys(table).map((name) => [toGivenName(name), isOnByDefault(name) ? values[name] === false : values[name]]),
  );
  for (const [name, { choices, conflicts = [] }] of Object.entries(table)) {
    if (choices) requireChoice(name, values[name] as string | undefined, choices);
    requireApart(given, toGivenName(name), ...conflicts.map(toGivenName));
  }
}
