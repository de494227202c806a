/** Runs the rules on one file. */
import type { Layout } from '../changelog/layout';
import { MAX_FAULTS } from '../rst/faults';
import { splitSource, rowAt } from '../rst/source';
import { walk } from '../rst/walk';
import { once } from '../text/collections';
import type { Edit } from '../text/edit';
import type { UserError } from '../text/errors';
import { buildContext } from './context';
import { disabledRulesByLine } from './disable-comments';
import type { ChangelogFacts, ManifestFacts } from './facts';
import type { Finding, QuotedFinding, RuleSettings, Severity } from './finding';
import { RULES } from './registry';
import type { ChangelogContext, Rule, Violation } from './rule';
import { unreadableFile } from './rules/unreadable-file';

/** A finding, with the extra data that `--fix` and `--since` need. */
export interface DetailedFinding extends QuotedFinding {
  fix: Edit[] | undefined;
  key: string | undefined;
  whyNotFixed: string | undefined;
}

/** Which rules run, and with which severities. */
interface RuleSelection {
  settings?: RuleSettings;
  /** All rules if not given. */
  rules?: readonly Rule[];
  /** Report also what a `rep132-disable` comment turns off. */
  ignoreDisableComments?: boolean;
}

/** Drops the keys that are not part of the public `Finding`. */
export function toPublicFinding({ file, line, column, endColumn, rule, severity, message, fixable }: Finding): Finding {
  return { file, line, column, endColumn, rule, severity, message, fixable };
}

/** How many findings of one rule are listed for one file. One more finding counts the rest. */
export const MAX_LISTED_FINDINGS = 10_000;

function limitViolations(violations: Violation[]): Violation[] {
  const firstOmitted = violations[MAX_LISTED_FINDINGS];
  if (!firstOmitted) return violations;
  const total = violations.reduce((sum, { unlisted = 0 }) => sum + 1 + unlisted, 0);
  const message = `From here on, this file has ${total - MAX_LISTED_FINDINGS} more of this finding. Only the first ${MAX_LISTED_FINDINGS} are listed.`;
  // The key contains the count, so `--since` notices a violation that was added after the listed ones.
  const summary = { line: firstOmitted.line, column: firstOmitted.column, message, key: message };
  return [...violations.slice(0, MAX_LISTED_FINDINGS), summary];
}

/** The severity that the config gives a rule, or else its default. */
export function configuredSeverity(rule: Rule, settings: RuleSettings): Severity | 'off' {
  return settings[rule.id] ?? (rule.offByDefault ? 'off' : rule.severity);
}

/** Calls `check` for each rule that is turned on, and returns the findings in the order of the file. */
function collectFindings(
  file: string,
  { settings = {}, rules = RULES }: RuleSelection,
  check: (rule: Rule) => Violation[] | undefined,
  lineText: (line: number) => string,
): DetailedFinding[] {
  const findings: DetailedFinding[] = [];
  rules.forEach((rule) => {
    const ruleSeverity = configuredSeverity(rule, settings);
    if (ruleSeverity === 'off') return;
    const violations = check(rule);
    if (!violations?.length) return;
    limitViolations(violations).forEach(
      ({ line, column, endColumn: end, message, fix, key, isNeverError, whyNotFixed }) => {
        const severity = isNeverError && ruleSeverity === 'error' ? 'warning' : ruleSeverity;
        const source = lineText(line);
        const endColumn = Math.max(end ?? source.trimEnd().length + 1, column + 1);
        const fixable = !!fix?.length;
        findings.push({
          file,
          line,
          column,
          endColumn,
          rule: rule.id,
          severity,
          message,
          fixable,
          source,
          fix,
          key,
          whyNotFixed,
        });
      },
    );
  });
  return findings.sort((a, b) => a.line - b.line || a.column - b.column);
}

/** The lines that belong to a table. They get no fix, because one more character would break the table's borders. */
function tableLines({ document }: Layout): Set<number> {
  const lines = new Set<number>();
  if (!document.hasTables) return lines;
  for (const blocks of [document.preamble, ...document.sections.map((section) => section.blocks)]) {
    walk(blocks, (block) => {
      if (block.type === 'table') for (let line = block.line; line <= block.endLine; line++) lines.add(line);
    });
  }
  return lines;
}

const RULES_THAT_STOP_FIXES = RULES.filter((rule) => rule.stopsFixes);

/**
 * Why `--fix` must not change this file, if that is so. It may break a rule with `stopsFixes`, or have so many RST
 * faults that fixing them would use up the memory.
 */
export function whyFixesAreForbidden(context: ChangelogContext): string | undefined {
  const { faults, traps } = context.layout.document;
  if (faults.length + traps.length >= MAX_FAULTS) return 'the file has too many problems';
  const broken = RULES_THAT_STOP_FIXES.find((rule) => rule.checkChangelog?.(context).length);
  return broken && `the file breaks the rule "${broken.id}"`;
}

/** Runs one rule on a changelog. It drops violations that a comment turns off, and fixes that are not allowed. */
export type Checker = (rule: Rule) => Violation[];

export function makeChecker(context: ChangelogContext): Checker {
  const disabledRules = disabledRulesByLine(context.layout);
  const linesInTables = tableLines(context.layout);
  const whyForbidden = once(() => whyFixesAreForbidden(context));
  const dropForbiddenFix = (violation: Violation): Violation => {
    if (!violation.fix) return violation;
    const whyNotFixed = whyForbidden() ?? (linesInTables.has(violation.line) ? 'it is inside a table' : undefined);
    return whyNotFixed ? { ...violation, fix: undefined, whyNotFixed } : violation;
  };
  return (rule) => {
    const violations = rule.checkChangelog?.(context) ?? [];
    if (violations.length === 0) return violations;
    return violations.filter(({ line }) => !disabledRules.get(line)?.has(rule.id)).map(dropForbiddenFix);
  };
}

export function checkLayout(
  file: string,
  layout: Layout,
  facts: ChangelogFacts,
  selection: RuleSelection = {},
): DetailedFinding[] {
  const { source } = layout.document;
  const context = buildContext(layout, facts);
  const check = selection.ignoreDisableComments ? (rule: Rule) => rule.checkChangelog?.(context) : makeChecker(context);
  return collectFindings(file, selection, check, (line) => rowAt(source, line));
}

export function checkManifest(file: string, facts: ManifestFacts, selection: RuleSelection): DetailedFinding[] {
  const context = { ...facts, source: splitSource(facts.text) };
  return collectFindings(
    file,
    selection,
    (rule) => rule.checkManifest?.(context),
    (line) => rowAt(context.source, line),
  );
}

/** Turns the error from reading or parsing a file into a finding. */
export function reportUnreadableFile(
  file: string,
  { message, line = 1 }: UserError,
  settings: RuleSettings | undefined,
): DetailedFinding[] {
  const violation = { line, column: 1, message: message.charAt(0).toUpperCase() + message.slice(1), key: message };
  return collectFindings(
    file,
    { settings, rules: [unreadableFile] },
    () => [violation],
    () => '',
  );
}
