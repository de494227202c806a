/** Reads from commander's definitions what a shell can complete. */
import type { Argument, Command, Option } from 'commander';

/** What a shell offers for a value: paths, or these words. Free text has no words. */
export type Values = 'paths' | readonly string[];

export interface ShellOption {
  /** Such as `-o` and `--output`. */
  flags: string[];
  description: string;
  /** It is `undefined` if the option takes no value. */
  values: Values | undefined;
}

export interface ShellCommand {
  name: string;
  description: string;
  options: ShellOption[];
  argumentValues: Values;
}

export interface ShellProgram {
  options: ShellOption[];
  commands: ShellCommand[];
}

/** The values for the name that the help shows, as in `--output <file>`. */
type ValuesByName = Record<string, Values>;

function describeOption(option: Option, byName: ValuesByName): ShellOption {
  const valueName = /[<[](.*)[>\]]/.exec(option.flags)?.[1];
  return {
    flags: [option.short, option.long].filter((flag) => flag !== undefined),
    description: option.description,
    values: valueName === undefined ? undefined : (option.argChoices ?? byName[valueName] ?? []),
  };
}

function describeOptions(command: Command, byName: ValuesByName): ShellOption[] {
  const options = command.createHelp().visibleOptions(command);
  return options.map((option) => describeOption(option, byName));
}

function describeArgument(argument: Argument | undefined, byName: ValuesByName): Values {
  if (!argument) return [];
  return argument.argChoices ?? byName[argument.name()] ?? [];
}

export function describeProgram(program: Command, ruleIds: string[]): ShellProgram {
  const byName: ValuesByName = {
    path: 'paths',
    paths: 'paths',
    file: 'paths',
    dir: 'paths',
    id: ruleIds,
    command: program.commands.map((command) => command.name()),
  };
  const commands = program.createHelp().visibleCommands(program);
  return {
    options: describeOptions(program, byName),
    commands: commands.map((command) => ({
      name: command.name(),
      description: command.description(),
      options: describeOptions(command, byName),
      // Only the last argument of a command can be completed. In `add`, the one before it is free text.
      argumentValues: describeArgument(command.registeredArguments.at(-1), byName),
    })),
  };
}
