import type { Command } from 'commander';
import type { AddFlags } from '../commands/add';
import { command, linkTemplateOption, withPlanOptions } from './command';

export function addCommand(): Command {
  const base = command(
    'add',
    'add a bullet to the pending section',
    'rep132 add "Fix the drift of the odometry (#12)" my_package',
    'rep132 add -- "--rate is now optional"',
  )
    .argument('<text>', 'plain text; it is escaped for RST')
    .argument('[path]', 'a package or a changelog', '.')
    .addOption(linkTemplateOption());
  return withPlanOptions(base).action(async (text: string, path: string, flags: AddFlags) =>
    (await import('../commands/add')).runAdd(text, path, flags),
  );
}
