import colors from 'picocolors';
import { columnWidth } from '../../rst/source';
import { groupBy } from '../../text/collections';
import { plural, showControls } from '../../text/strings';
import type { Finding, QuotedFinding, Severity } from '../finding';

/** How many findings of one rule in one file are shown in full. */
const SHOWN: Record<Severity, number> = { error: 5, warning: 3, info: 1 };
const EXCERPT_WIDTH = 110;

/** The source line, cut to the part around the finding, and a row of carets for it. */
function excerpt({ source, column, endColumn }: QuotedFinding): [string, string] {
  const from = column > EXCERPT_WIDTH - 20 ? column - 40 : 0;
  const shown = showControls(source.slice(from, from + EXCERPT_WIDTH)).replaceAll('\t', ' ');
  const lead = from > 0 ? '…' : '';
  const before = columnWidth(lead + shown.slice(0, column - 1 - from));
  const marked = columnWidth(shown.slice(column - 1 - from, endColumn - 1 - from));
  return [
    lead + shown + (source.length > from + EXCERPT_WIDTH ? '…' : ''),
    ' '.repeat(before) + '^'.repeat(marked || 1),
  ];
}

export function textReport(findings: QuotedFinding[], { color, fold }: { color: boolean; fold: boolean }): string {
  const { bold, dim, red, yellow, cyan } = colors.createColors(color);
  const paint = { error: red, warning: yellow, info: cyan };
  const lines: string[] = [];
  for (const [path, own] of groupBy(findings, ({ file }) => file)) {
    const file = showControls(path);
    const repeats = [...groupBy(own, ({ rule }) => rule).values()].map((same) =>
      same.slice(fold ? SHOWN[same[0]?.severity ?? 'error'] : Infinity),
    );
    const folded = new Set(repeats.flat());
    for (const finding of own) {
      if (folded.has(finding)) continue;
      const { line, column, severity, message, rule, source } = finding;
      lines.push(
        `${bold(`${file}:${line}:${column}`)}: ${paint[severity](severity)}: ${showControls(message)} ${dim(`[${rule}]`)}`,
      );
      if (source.trim() === '') continue;
      const [text, carets] = excerpt(finding);
      lines.push(`${dim(`${String(line).padStart(5)} |`)} ${text}`, `${dim('      |')} ${paint[severity](carets)}`);
    }
    for (const same of repeats) {
      const where =
        same
          .slice(0, 8)
          .map(({ line }) => line)
          .join(', ') + (same.length > 8 ? ', …' : '');
      if (same[0]) lines.push(dim(`${file}: ${same.length} more of [${same[0].rule}], at line ${where}`));
    }
  }
  return lines.map((line) => `${line}\n`).join('');
}

export function countOf(findings: Finding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

export function summaryLine(findings: Finding[], changelogs: number): string {
  const checked = `Checked ${plural(changelogs, 'changelog')}`;
  if (findings.length === 0) return `${checked}: nothing to report.`;
  const counts = `${plural(countOf(findings, 'error'), 'error')}, ${plural(countOf(findings, 'warning'), 'warning')}, ${countOf(findings, 'info')} info`;
  const fixable = findings.filter((finding) => finding.fixable).length;
  return `${checked}: ${counts}.${fixable > 0 ? ` "rep132 check --fix" can mend ${fixable}.` : ''}`;
}
