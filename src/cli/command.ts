/** What the commands share. Each loads its work only when it runs, to keep the start quick. */
import { Command, Option } from 'commander';
import type { OptionDeclaration, OptionTable } from '../commands/declared-options';

export function command(name: string, description: string, ...examples: string[]): Command {
  return new Command(name)
    .description(description)
    .addHelpText(
      'after',
      `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  ${line}`).join('\n')}`,
    );
}

export const PATH_HELP = 'a changelog, a package, a folder of packages, or - for standard input';

export function choiceOption(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function findingsFormatOption(): Option {
  return choiceOption('--format <format>', 'how to print the findings', ['text', 'json', 'github', 'sarif']).default(
    'text',
  );
}

/** The options of the commands that prepare a release. */
export function withPlanOptions(base: Command): Command {
  return base
    .option('-n, --dry-run', 'show what would be done, and change nothing')
    .addOption(choiceOption('--format <format>', 'how to print the result', ['text', 'json']).default('text'))
    .option('--no-color', 'use no colour')
    .option('-y, --non-interactive', 'answer yes to every question');
}

function toCommanderOptions({
  flags,
  help,
  kind,
  choices,
  conflicts = [],
  canBeCancelled,
}: OptionDeclaration): Option[] {
  const isRepeatable = kind === 'strings';
  const option = new Option(flags, isRepeatable ? `${help}; can be repeated` : help).conflicts(conflicts);
  if (choices) option.choices(choices);
  if (isRepeatable) option.argParser((value: string, earlier: string[] | undefined) => [...(earlier ?? []), value]);
  if (!canBeCancelled) return [option];
  const cancel = new Option(`--no-${option.name()}`).hideHelp();
  return [option, isRepeatable ? cancel.preset([]) : cancel];
}

export function withOptions(base: Command, table: OptionTable): Command {
  for (const option of Object.values(table).flatMap(toCommanderOptions)) base.addOption(option);
  return base;
}
