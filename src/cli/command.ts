/** What the commands share. Each loads its work only when it runs, to keep the start quick. */
import { Command, Option } from 'commander';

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
    .option('-n, --dry-run', 'show the diff and the git steps, and change nothing')
    .addOption(choiceOption('--format <format>', 'how to print the result', ['text', 'json']).default('text'))
    .option('--no-color', 'use no colour')
    .option('-y, --non-interactive', 'answer yes to every question');
}

export function bumpOption(): Option {
  return choiceOption(
    '--bump <part>',
    'the part of the version to raise; auto goes by Conventional Commits (default: patch)',
    ['major', 'minor', 'patch', 'auto'],
  );
}

export function withVersionOptions(base: Command): Command {
  return base
    .addOption(bumpOption().conflicts('version'))
    .option('--version <X.Y.Z>', 'the exact version')
    .option('--date <date>', 'the date of the release (default: today)');
}

function repeatableOption(flags: string, description: string): Option {
  return new Option(flags, `${description}; can be repeated`).argParser(
    (value: string, earlier: string[] | undefined) => [...(earlier ?? []), value],
  );
}

export function withLinkOptions(base: Command): Command {
  return base
    .addOption(
      repeatableOption('--link-template <[PREFIX=]URL>', 'link #12, or PREFIX12, to URL, with the number for {id}'),
    )
    .addOption(new Option('--no-link-template', "use none of the config's link templates").preset([]));
}

export function excludeOption(): Option {
  return repeatableOption('--exclude <regex>', "leave out the commits whose subject matches, in place of the config's");
}

/** The options of drafting, for `generate` and `release --generate`. */
export function withDraftOptions(base: Command): Command {
  return withLinkOptions(
    base
      .option('--only-merges', 'list pull requests by their titles, not commits')
      .option('--no-only-merges', 'list commits, whatever the config says')
      .option('--full-messages', 'add the body of each message')
      .option('--no-full-messages', 'add only subjects, whatever the config says')
      .option('--skip-contributors', 'list no contributors')
      .option('--no-skip-contributors', 'list the contributors, whatever the config says')
      .addOption(excludeOption()),
  );
}
