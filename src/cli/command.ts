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
    .option('-n, --dry-run', 'show what would be done, and change nothing')
    .addOption(choiceOption('--format <format>', 'how to print the result', ['text', 'json']).default('text'))
    .option('--no-color', 'use no colour')
    .option('-y, --non-interactive', 'answer yes to every question');
}

export function bumpOption(): Option {
  return choiceOption(
    '--bump <part>',
    'the part of the version to raise; auto chooses it from Conventional Commits (default: patch)',
    ['major', 'minor', 'patch', 'auto'],
  );
}

export function withVersionOptions(base: Command): Command {
  return base
    .addOption(bumpOption().conflicts('version'))
    .option('--version <X.Y.Z>', 'the new version, in place of --bump')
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
      repeatableOption(
        '--link-template <url>',
        'link #12 to this URL, with 12 in place of {id}; PREFIX=URL links PREFIX12',
      ),
    )
    .addOption(new Option('--no-link-template', 'ignore the link templates in the config').preset([]));
}

export function excludeOption(): Option {
  return repeatableOption(
    '--exclude <regex>',
    'leave out commits whose subject matches; replaces the list in the config',
  );
}

/** The options of drafting, for `generate` and `release --generate`. */
export function withDraftOptions(base: Command): Command {
  return withLinkOptions(
    base
      .option('--only-merges', 'list the titles of pull requests, not commits')
      .option('--no-only-merges', 'list commits, whatever the config says')
      .option('--full-messages', 'also copy the body of each commit message')
      .option('--no-full-messages', 'copy only the subject, whatever the config says')
      .option('--skip-contributors', 'do not list the contributors')
      .option('--no-skip-contributors', 'list them, whatever the config says')
      .addOption(excludeOption()),
  );
}
