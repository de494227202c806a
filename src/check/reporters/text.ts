import colors from 'picocolors';
import { columnWidth } from '../../rst/source';
import { groupBy } from '../../text/collections';
import { plural, showControls } from '../../text/strings';
import type { Finding, QuotedFinding, Severity } from '../finding';

/** How many findings of one rule in one file are shown in full. */
const SHOWN = { error: 5, warning: 3 };
const PAINT = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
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

type Colors = ReturnType<typeof colors.createColors>;

function headline({ file, line, column, severity, rule }: Finding, message: string, style: Colors): string {
  const place = style.bold(`${showControls(file)}:${line}:${column}`);
  return `${place}: ${style[PAINT[severity]](severity)}: ${showControls(message)} ${style.dim(`[${rule}]`)}\n`;
}

function inFull(finding: QuotedFinding, style: Colors): string {
  const head = headline(finding, finding.message, style);
  if (finding.source.trim() === '') return head;
  const [text, carets] = excerpt(finding);
  const [number, gutter] = [style.dim(`${String(finding.line).padStart(5)} |`), style.dim('      |')];
  return `${head}${number} ${text}\n${gutter} ${style[PAINT[finding.severity]](carets)}\n`;
}

/** One line for all the findings of a rule. */
function inOneLine(same: Finding[], style: Colors): string {
  const [first] = same;
  if (!first) return '';
  const files = new Set(same.map(({ file }) => file)).size;
  const more = same.length > 1 ? ` (${same.length} in ${plural(files, 'file')}; --no-fold lists them)` : '';
  return headline(first, first.message + more, style);
}

/** The findings of one file, with only the first `shown` of each rule in full. */
function folded(findings: QuotedFinding[], shown: number, style: Colors): string {
  const repeats = [...groupBy(findings, ({ rule }) => rule).values()].map((same) => same.slice(shown));
  const hidden = new Set(repeats.flat());
  const counts = repeats.map((same) => {
    if (!same[0]) return '';
    const where =
      same
        .slice(0, 8)
        .map(({ line }) => line)
        .join(', ') + (same.length > 8 ? ', …' : '');
    return `${style.dim(`${showControls(same[0].file)}: ${same.length} more of [${same[0].rule}], at line ${where}`)}\n`;
  });
  return findings.map((finding) => (hidden.has(finding) ? '' : inFull(finding, style))).join('') + counts.join('');
}

/** The least severe come first, so that the errors are what stays on the screen. */
export function textReport(findings: QuotedFinding[], { color, fold }: { color: boolean; fold: boolean }): string {
  const style = colors.createColors(color);
  const bySeverity = groupBy(findings, ({ severity }) => severity);
  const parts = (['info', 'warning', 'error'] as const).flatMap((severity) => {
    const own = bySeverity.get(severity) ?? [];
    if (!fold) return own.map((finding) => inFull(finding, style));
    if (severity === 'info')
      return [...groupBy(own, ({ rule }) => rule).values()].map((same) => inOneLine(same, style));
    return [...groupBy(own, ({ file }) => file).values()].map((same) => folded(same, SHOWN[severity], style));
  });
  return parts.join('');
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
