/** Runs the rules on one file. */
import type { Layout } from '../changelog/layout';
import { MAX_FAULTS } from '../rst/faults';
import { readSource, rowAt } from '../rst/source';
import { walk } from '../rst/walk';
import { getOrCreate } from '../text/collections';
import type { Edit } from '../text/edit';
import type { UserError } from '../text/errors';
import { contextOf } from './context';
import { silencesIn } from './disable-comments';
import type { ChangelogFacts, ManifestFacts } from './facts';
import type { Finding, QuotedFinding, RuleSettings } from './finding';
import { RULES } from './registry';
import type { ChangelogContext, Rule, Violation } from './rule';
import { unreadableFile } from './rules/unreadable-file';

/** A finding, with what `--fix` and `--since` need beside it. */
export interface DetailedFinding extends QuotedFinding {
  fix: Edit[] | undefined;
  key: string | undefined;
}

export interface Selection {
  settings?: RuleSettings;
  /** All rules if not given. */
  rules?: readonly Rule[];
}

export function publicFinding({ file, line, column, endColumn, rule, severity, message, fixable }: Finding): Finding {
  return { file, line, column, endColumn, rule, severity, message, fixable };
}

/** How many findings of one rule are listed for one file. One more finding counts the rest. */
export const MOST_LISTED = 10_000;

function capped(violations: Violation[]): Violation[] {
  const next = violations[MOST_LISTED];
  if (!next) return violations;
  const count = violations.reduce((sum, { unlisted = 0 }) => sum + 1 + unlisted, -MOST_LISTED);
  const message = `From here on, this file has ${count} more of this finding. Only the first ${MOST_LISTED} are listed.`;
  // With the count in its key, one that a branch adds behind the listed ones is still new.
  return [...violations.slice(0, MOST_LISTED), { line: next.line, column: next.column, message, key: message }];
}

function collect(
  file: string,
  { settings = {}, rules = RULES }: Selection,
  check: (rule: Rule) => Violation[] | undefined,
  rowOf: (line: number) => string,
): DetailedFinding[] {
  const findings: DetailedFinding[] = [];
  rules.forEach((rule) => {
    const severity = settings[rule.id] ?? rule.severity;
    const violations = severity === 'off' ? undefined : check(rule);
    if (severity === 'off' || !violations?.length) return;
    capped(violations).forEach(({ line, column, endColumn: end, message, fix, key }) => {
      const source = rowOf(line);
      const endColumn = Math.max(end ?? source.trimEnd().length + 1, column + 1);
      const fixable = !!fix?.length;
      findings.push({ file, line, column, endColumn, rule: rule.id, severity, message, fixable, source, fix, key });
    });
  });
  return findings.sort((a, b) => a.line - b.line || a.column - b.column);
}

/** The lines of tables, where one more character would break the borders. */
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

/** The ids of the rules that are silenced, by line. */
function silencedLines(layout: Layout): Map<number, Set<string>> {
  const silenced = new Map<number, Set<string>>();
  const bySection = new Map<number, Set<string>>();
  for (const { rules, first, last } of silencesIn(layout)) {
    const ids = getOrCreate(bySection, first, () => {
      const shared = new Set<string>();
      for (let line = first; line <= Math.min(last, layout.document.source.rows.length); line++)
        silenced.set(line, shared);
      return shared;
    });
    for (const id of rules) ids.add(id);
  }
  return silenced;
}

const FIX_STOPPERS = RULES.filter((rule) => rule.stopsFixes);

/** Whether no fix is safe in this file, or it has so many faults that they were only counted, and mending them would exhaust memory. */
export function barsFixes(context: ChangelogContext): boolean {
  const { faults, traps } = context.layout.document;
  if (faults.length + traps.length >= MAX_FAULTS) return true;
  return FIX_STOPPERS.some((rule) => rule.checkChangelog?.(context).length);
}

/** Runs one rule on a changelog. What is silenced is left out, and so is a fix where none may be made. */
export type Checker = (rule: Rule) => Violation[];

export function checkerOf(context: ChangelogContext): Checker {
  const [silenced, tables] = [silencedLines(context.layout), tableLines(context.layout)];
  let barred: boolean | undefined;
  return (rule) => {
    const violations = rule.checkChangelog?.(context) ?? [];
    if (violations.length === 0) return violations;
    if (rule.fix) barred ??= barsFixes(context);
    if (!barred && silenced.size + tables.size === 0) return violations;
    return violations
      .filter(({ line }) => !silenced.get(line)?.has(rule.id))
      .map((violation) => (barred || tables.has(violation.line) ? { ...violation, fix: undefined } : violation));
  };
}

export function checkLayout(
  file: string,
  layout: Layout,
  facts: ChangelogFacts,
  selection: Selection = {},
): DetailedFinding[] {
  const { source } = layout.document;
  return collect(file, selection, checkerOf(contextOf(layout, facts)), (line) => rowAt(source, line));
}

export function checkManifest(file: string, facts: ManifestFacts, selection: Selection): DetailedFinding[] {
  const context = { ...facts, source: readSource(facts.text) };
  return collect(
    file,
    selection,
    (rule) => rule.checkManifest?.(context),
    (line) => rowAt(context.source, line),
  );
}

/** The finding for a file that its reader refused. */
export function unreadable(
  file: string,
  { message, line = 1 }: UserError,
  settings: RuleSettings | undefined,
): DetailedFinding[] {
  const violation = { line, column: 1, message: message.charAt(0).toUpperCase() + message.slice(1), key: message };
  return collect(
    file,
    { settings, rules: [unreadableFile] },
    () => [violation],
    () => '',
  );
}
