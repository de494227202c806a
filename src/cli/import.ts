import type { Command } from 'commander';
import type { ImportOptions } from '../commands/import';
import { print } from '../host/terminal';
import { choiceOption, command } from './command';
import type { Session } from './session';

export function importCommand(session: Session): Command {
  return command(
    'import',
    'write a CHANGELOG.rst from another format',
    'rep132 import CHANGELOG.md',
    'rep132 import debian/changelog',
  )
    .argument(
      '<file>',
      'a Markdown changelog, a debian/changelog, a ChangeList page of the ROS wiki, or - for standard input',
    )
    .addOption(
      choiceOption('--from <format>', 'the format (default: detected from the content)', [
        'markdown',
        'debian',
        'moin',
      ]),
    )
    .option(
      '-o, --output <file>',
      'where to write, or - for standard output (default: the CHANGELOG.rst of the package that the file is in)',
    )
    .option('--force', 'replace the output file if it exists')
    .option('--name <name>', 'the package name for the title (default: from package.xml)')
    .action(async (path: string, flags: ImportOptions) => {
      const { importCommand: command } = await import('../commands/import');
      print((await session.run(command, { ...flags, path })).text);
    });
}
