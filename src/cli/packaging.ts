import { Option, type Command } from 'commander';
import type { PackagingCommandOptions } from '../commands/packaging-input';
import type { RpmCommandOptions } from '../commands/rpm';
import { print } from '../host/terminal';
import { command, PATH_HELP } from './command';
import type { Session } from './session';

function withPackagingOptions(base: Command, folder: string, update: Option): Command {
  return base
    .argument('[path]', PATH_HELP, '.')
    .addOption(new Option('-o, --output <file>', 'write to this file').conflicts('outputDir'))
    .option('--output-dir <dir>', `write DIR/<package>/${folder}/changelog for each package`)
    .addOption(update.conflicts(['output', 'outputDir', 'printContext']))
    .option('--ros-distro <name>', 'name the package as bloom does: ros-NAME-my-pkg')
    .option(
      '--increment <number>',
      'the Debian revision or RPM release: the 2 in 1.0.0-2 (default: as in the file to update, or 1)',
    )
    .option('--name <name>', 'the name of the ROS package (default: from package.xml)')
    .option('--maintainer <"name <email>">', 'who signs the entries (default: the first maintainer in package.xml)')
    .option('--releaser-history <file>', "bloom's releaser_history.json, which says who released each version")
    .option('--date <date>', 'the date of the version being packaged')
    .option('--limit <count>', 'write only this many of the newest entries', Number)
    .option('--snapshot', 'put the pending section on top, as a version made from the last commit')
    .option('--generate', 'with --snapshot: add the new commits to its entry, and leave CHANGELOG.rst as it is')
    .option('--strict', 'refuse a changelog that has errors, such as a table or an impossible date')
    .option('--template <file>', 'a Handlebars template to use in place of the built-in one')
    .option('--print-context', 'print what a template can use, as JSON');
}

export function debianCommand(session: Session): Command {
  const base = command(
    'debian',
    'write debian/changelog',
    'rep132 debian my_package --ros-distro jazzy --distribution noble',
    'rep132 debian --update debian/changelog',
    'rep132 debian src --snapshot --generate --update debian/changelog',
  );
  return withPackagingOptions(
    base,
    'debian',
    new Option(
      '--update <file>',
      'add the entries and the text that this debian/changelog lacks; with a folder of packages, the path is relative to each',
    ),
  )
    .option(
      '--distribution <name>',
      'the Debian or Ubuntu code name (default: as in the file to update if bloom wrote it, or UNRELEASED)',
    )
    .option('--urgency <level>', 'the urgency (default: medium, or high with --ros-distro)')
    .option('--native', 'write versions with no revision: 1.0.0, not 1.0.0-1')
    .option('--no-native', 'write versions with a revision, even if the file to update has none')
    .action(async (path: string, flags: PackagingCommandOptions) => {
      const { debian } = await import('../commands/debian');
      print((await session.run(debian, { ...flags, path })).text);
    });
}

export function rpmCommand(session: Session): Command {
  const base = command(
    'rpm',
    'write the %changelog of an RPM spec',
    'rep132 rpm my_package',
    'rep132 rpm --spec my-package.spec',
  );
  return withPackagingOptions(
    base,
    'rpm',
    new Option(
      '--spec <file>',
      "add the entries and the text that this spec's %changelog lacks; with a folder of packages, the path is relative to each",
    ),
  ).action(async (path: string, flags: RpmCommandOptions) => {
    const { rpm } = await import('../commands/rpm');
    print((await session.run(rpm, { ...flags, path })).text);
  });
}
