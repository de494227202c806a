import type { Command } from 'commander';
import { print } from '../host/terminal';
import { RunError } from '../text/errors';
import { quote } from '../text/strings';
import { command } from './command';

export function rulesCommand(): Command {
  return command('rules', 'list the rules of check, or explain one', 'rep132 rules', 'rep132 rules no-block-quote')
    .argument('[id]', 'the rule to explain')
    .action(async (id: string | undefined) => {
      const [{ describeRule, listRules }, { ruleById }] = await Promise.all([
        import('../check/manual'),
        import('../check/registry'),
      ]);
      const rule = id === undefined ? undefined : ruleById(id);
      if (id !== undefined && !rule)
        throw new RunError(`there is no rule ${quote(id)}. Run "rep132 rules" for the ids.`);
      print(rule ? describeRule(rule) : listRules());
    });
}
