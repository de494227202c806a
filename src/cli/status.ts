import type { Command } from 'commander';
import { STATUS_OPTIONS } from '../commands/release-options';
import type { StatusOptions } from '../commands/status';
import { print } from '../host/terminal';
import { readTerminalWidth } from '../host/terminal-width';
import { toJson } from '../text/strings';
import { formatBranchStatus } from './branches-report';
import { choiceOption, command, withOptions } from './command';
import type { Session } from './session';
import { formatStatus } from './status-report';

export function statusCommand(session: Session): Command {
  const base = command(
    'status',
    'show the last release, the next one, and the new commits',
    'rep132 status',
    'rep132 status --all my_package',
    'rep132 status --branches',
    'rep132 status ~/ros2_ws',
  )
    .argument('[path]', 'a package, a folder of packages, or a colcon workspace', '.')
    .option('-a, --all', 'show every commit since the last release, with its state and the reason');
  return withOptions(base, STATUS_OPTIONS)
    .addOption(choiceOption('--format <format>', 'how to print the result', ['text', 'json']).default('text'))
    .action(async (path: string, flags: StatusOptions & { all?: boolean; format: string }) => {
      const { statusByRepository, joinRepositories } = await import('../commands/status');
      const result = await session.run(statusByRepository, { ...flags, path });
      if (flags.format === 'json') print(toJson(joinRepositories(result)));
      else if (flags.branches) print(formatBranchStatus(result));
      else print(formatStatus(result, !!flags.all, readTerminalWidth(1)));
    });
}
