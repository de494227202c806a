import type { Command } from 'commander';
import type { AddOptions } from '../commands/add';
import { LINK_OPTIONS } from '../commands/release-options';
import { command, withOptions, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';

export function addCommand(session: Session): Command {
  const base = command(
    'add',
    'add one entry to the pending (Forthcoming) section',
    'rep132 add "Fix the drift of the odometry (#12)" my_package',
    'rep132 add -- "--rate is now optional"',
  )
    .argument('<text>', 'the entry as plain text; characters that are special in RST are escaped')
    .argument('[path]', 'a package or a changelog', '.');
  return withPlanOptions(withOptions(base, LINK_OPTIONS)).action(
    async (text: string, path: string, flags: AddOptions & PlanFormat) => {
      const { add } = await import('../commands/add');
      reportPlan(await session.run(add, { ...flags, text, path }), flags);
    },
  );
}
