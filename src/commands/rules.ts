import { listRules, type RuleInfo } from '../check/manual';
import { requireRuleId } from '../check/settings';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface RulesOptions extends CommandOptions {
  /** Only this rule. */
  id?: string;
}

export function rules(cwd: string, options: RulesOptions = {}): Promise<CommandResult & { rules: RuleInfo[] }> {
  return runCommand(cwd, options, () => {
    const { id } = options;
    if (id !== undefined) requireRuleId(id);
    return { rules: listRules().filter((rule) => id === undefined || rule.id === id) };
  });
}
