import { compareText } from '../text/strings';
import type { Severity } from './finding';
import { RULES } from './registry';
import type { Example } from './rule';

/** A rule, as the manual describes it. */
export interface RuleInfo {
  id: string;
  severity: Severity;
  summary: string;
  reason: string;
  /** What `--fix` does, or `null`. */
  fix: string | null;
  wrong: Example;
  right: Example;
}

/** Every rule, in the order of their ids. */
export function listRules(): RuleInfo[] {
  return RULES.map(({ id, severity, summary, reason, fix, wrong, right }) =>
    structuredClone({ id, severity, summary, reason, fix: fix?.does ?? null, wrong, right }),
  ).sort((a, b) => compareText(a.id, b.id));
}
