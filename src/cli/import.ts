import type { Command } from 'commander';
import type { ImportFlags } from '../commands/import';
import type { Reporter } from '../host/messages';
import { choice, command } from './command';

export function importCommand(reporter: Reporter): Command {
  return command(
    'import',
    'write a CHANGELOG.rst from another format',
    'rep132 import CHANGELOG.md',
    'rep132 import debian/changelog --output CHANGELOG.rst',
  )
    .argument(
      '<file>',
      'a Markdown changelog, a debian/changelog, a ChangeList page of the ROS wiki, or - for standard input',
    )
    .addOption(choice('--from <format>', 'the format (default: by its content)', ['markdown', 'debian', 'moin']))
    .option('-o, --output <file>', 'where to write, or - for standard output (default: CHANGELOG.rst beside the file)')
    .option('--force', 'replace a file that exists')
    .option('--name <name>', 'the package name for the title (default: from package.xml)')
    .action(async (file: string, flags: ImportFlags) =>
      (await import('../commands/import')).runImport(file, flags, reporter),
    );
}
