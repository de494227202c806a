/** Runs the rules on one file. */
import type { Layout } from '../changelog/layout';
import { readSource, rowAt } from '../rst/source';
import type { Block } from '../rst/tree';
import { walk } from '../rst/walk';
import { entryOf } from '../text/collections';
import type { Edit } from '../text/edit';
import type { UserError } from '../text/errors';
import type { Finding, QuotedFinding, RuleSettings } from './finding';
import type { ManifestFacts } from './manifest-facts';
import { ruleById, RULES } from './registry';
import type { ChangelogContext, ChangelogFacts, NestedBlock, Violation, Rule } from './rule';
import { unreadableFile } from './rules/unreadable-file';
import { silencesIn } from './silence';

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

function collect(
  file: string,
  { settings = {}, rules = RULES }: Selection,
  check: (rule: Rule) => Violation[] | undefined,
  rowOf: (line: number) => string,
): DetailedFinding[] {
  const findings: DetailedFinding[] = [];
  for (const rule of rules) {
    const severity = settings[rule.id] ?? rule.severity;
    const violations = severity === 'off' ? undefined : check(rule);
    if (severity === 'off' || !violations?.length) continue;
    for (const { line, column, endColumn: end, message, fix, key } of violations) {
      const source = rowOf(line);
      const endColumn = Math.max(end ?? source.trimEnd().length + 1, column + 1);
      findings.push({
        file,
        line,
        column,
        endColumn,
        rule: rule.id,
        severity,
        message,
        fixable: !!fix?.length,
        source,
        fix,
        key,
      });
    }
  }
  return findings.sort((a, b) => a.line - b.line || a.column - b.column);
}

function contextOf(layout: Layout, facts: ChangelogFacts): ChangelogContext {
  const byType = new Map<Block['type'], NestedBlock[]>();
  const wrappedParagraphs: ChangelogContext['wrappedParagraphs'] = [];
  const note = (block: Block, parent: Block | undefined, previous: Block | undefined): void => {
    if (block.type === 'paragraph') {
      if (block.lines.length > 1) wrappedParagraphs.push({ block, parent, previous });
    } else if (block.type !== 'list') entryOf(byType, block.type, () => []).push({ block, parent, previous });
  };
  layout.parts.forEach(({ blocks, subsections }) => {
    walk(blocks, note);
    subsections.forEach((subsection) => walk(subsection.blocks, note));
  });
  return {
    ...facts,
    layout,
    source: layout.document.source,
    wrappedParagraphs,
    blocksOf: <Type extends Block['type']>(type: Type) =>
      (byType.get(type) ?? []) as NestedBlock<Block & { type: Type }>[],
    oddlyDated: layout.releases.filter(
      ({ heading: { date } }) => date?.form !== 'iso' || date.timestamp.epoch > facts.now,
    ),
    knownRule: (id) => ruleById(id) !== undefined,
  };
}

/** Takes the fixes off findings in tables, where one more character would break the borders. */
function spareTables(findings: DetailedFinding[], { document }: Layout): void {
  if (!findings.some(({ fixable }) => fixable) || !['+-', '= '].some((mark) => document.source.text.includes(mark)))
    return;
  const lines = new Set<number>();
  for (const blocks of [document.preamble, ...document.sections.map((section) => section.blocks)]) {
    walk(blocks, (block) => {
      if (block.type === 'table') for (let line = block.line; line <= block.endLine; line++) lines.add(line);
    });
  }
  for (const finding of findings)
    if (lines.has(finding.line)) Object.assign(finding, { fix: undefined, fixable: false });
}

function withoutSilenced(findings: DetailedFinding[], layout: Layout): DetailedFinding[] {
  const silenced = new Map<number, Set<string>>();
  const bySection = new Map<number, Set<string>>();
  for (const { rules, first, last } of silencesIn(layout)) {
    const ids = entryOf(bySection, first, () => {
      const shared = new Set<string>();
      for (let line = first; line <= Math.min(last, layout.document.source.rows.length); line++)
        silenced.set(line, shared);
      return shared;
    });
    for (const id of rules) ids.add(id);
  }
  return silenced.size === 0 ? findings : findings.filter(({ line, rule }) => !silenced.get(line)?.has(rule));
}

export function checkLayout(
  file: string,
  layout: Layout,
  facts: ChangelogFacts,
  selection: Selection = {},
): DetailedFinding[] {
  const context = contextOf(layout, facts);
  const findings = collect(
    file,
    selection,
    (rule) => rule.checkChangelog?.(context),
    (line) => rowAt(context.source, line),
  );
  spareTables(findings, layout);
  return withoutSilenced(findings, layout);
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
