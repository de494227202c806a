import type { Command } from 'commander';
import { print } from '../host/terminal';
import { command } from './command';
import type { Session } from './session';

export function rulesCommand(session: Session): Command {
  return command(
    'rules',
    'list the rules that check uses, or explain one',
    'rep132 rules',
    'rep132 rules no-block-quote',
  )
    .argument('[id]', 'the rule to explain')
    .action(async (id: string | undefined) => {
      const [{ describeRule, rulesTable }, { rules }] = await Promise.all([
        import('../check/manual'),
        import('../commands/rules'),
      ]);
      const { rules: found } = await session.run(rules, { id });
      print(id === undefined ? rulesTable(found) : found.map(describeRule).join(''));
    });
}
