import { listRules, type RuleInfo } from '../check/manual';
import { RunError } from '../text/errors';
import { quote } from '../text/strings';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface RulesOptions extends CommandOptions {
  /** Only this rule. */
  id?: string;
}

export function rules(cwd: string, options: RulesOptions = {}): Promise<CommandResult & { rules: RuleInfo[] }> {
  return runCommand(cwd, options, () => {
    const { id } = options;
    const found = listRules().filter((rule) => id === undefined || rule.id === id);
    if (found.length === 0) throw new RunError(`there is no rule ${quote(id ?? '')}. Run "rep132 rules" for the ids.`);
    return { rules: found };
  });
}
