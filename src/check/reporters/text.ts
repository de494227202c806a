import colors from 'picocolors';
import { groupBy } from '../../text/collections';
import { plural, showControls } from '../../text/strings';
import { columnWidth } from '../../text/width';
import type { Finding, QuotedFinding, Severity } from '../finding';

/** How many findings of one rule in one file are shown in full. */
const MAX_SHOWN_IN_FULL = { error: 5, warning: 3 };
const SEVERITY_COLORS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const MAX_LISTED_LINES = 8;
const EXCERPT_WIDTH = 110;

/** The source line, cut to the part around the finding, and a row of carets for it. */
function formatExcerpt({ source, column, endColumn }: QuotedFinding): [string, string] {
  const from = column > EXCERPT_WIDTH - 20 ? column - 40 : 0;
  const shown = showControls(source.slice(from, from + EXCERPT_WIDTH)).replaceAll('\t', ' ');
  const ellipsis = from > 0 ? '…' : '';
  const before = columnWidth(ellipsis + shown.slice(0, column - 1 - from));
  const marked = columnWidth(shown.slice(column - 1 - from, endColumn - 1 - from));
  return [
    ellipsis + shown + (source.length > from + EXCERPT_WIDTH ? '…' : ''),
    ' '.repeat(before) + '^'.repeat(marked || 1),
  ];
}

type Colors = ReturnType<typeof colors.createColors>;

function formatHeadline({ file, line, column, severity, rule }: Finding, message: string, style: Colors): string {
  const place = style.bold(`${showControls(file)}:${line}:${column}`);
  return `${place}: ${style[SEVERITY_COLORS[severity]](severity)}: ${showControls(message)} ${style.dim(`[${rule}]`)}\n`;
}

function formatInFull(finding: QuotedFinding, style: Colors): string {
  const head = formatHeadline(finding, finding.message, style);
  if (finding.source.trim() === '') return head;
  const [text, carets] = formatExcerpt(finding);
  const number = style.dim(`${String(finding.line).padStart(5)} |`);
  const gutter = style.dim('      |');
  return `${head}${number} ${text}\n${gutter} ${style[SEVERITY_COLORS[finding.severity]](carets)}\n`;
}

/** One line for all the findings of a rule. */
function formatInOneLine(findings: Finding[], style: Colors): string {
  const [first] = findings;
  if (!first) return '';
  const files = new Set(findings.map(({ file }) => file)).size;
  const more = findings.length > 1 ? ` (${findings.length} in ${plural(files, 'file')}; --no-fold lists them)` : '';
  return formatHeadline(first, first.message + more, style);
}

/** One line that lists where the findings of one rule are, for those that are not shown in full. */
function formatRepeats(repeats: Finding[], style: Colors): string {
  const [first] = repeats;
  if (!first) return '';
  const listed = repeats.slice(0, MAX_LISTED_LINES).map(({ line }) => line);
  const lines = listed.join(', ') + (repeats.length > MAX_LISTED_LINES ? ', …' : '');
  return `${style.dim(`${showControls(first.file)}: ${repeats.length} more of [${first.rule}], at line ${lines}`)}\n`;
}

function splitBy(findings: QuotedFinding[], key: 'rule' | 'file'): QuotedFinding[][] {
  return [...groupBy(findings, (finding) => finding[key]).values()];
}

/** The findings of one file, with only the first `maxInFull` of each rule in full. */
function formatFolded(findings: QuotedFinding[], maxInFull: number, style: Colors): string {
  const repeatsByRule = splitBy(findings, 'rule').map((group) => group.slice(maxInFull));
  const hidden = new Set(repeatsByRule.flat());
  const inFull = findings.filter((finding) => !hidden.has(finding)).map((finding) => formatInFull(finding, style));
  return inFull.join('') + repeatsByRule.map((repeats) => formatRepeats(repeats, style)).join('');
}

/** The least severe come first, so that the errors are what stays on the screen. */
export function textReport(findings: QuotedFinding[], { color, fold }: { color: boolean; fold: boolean }): string {
  const style = colors.createColors(color);
  const bySeverity = groupBy(findings, ({ severity }) => severity);
  const parts = (['info', 'warning', 'error'] as const).flatMap((severity) => {
    const selected = bySeverity.get(severity) ?? [];
    if (!fold) return selected.map((finding) => formatInFull(finding, style));
    if (severity === 'info') return splitBy(selected, 'rule').map((group) => formatInOneLine(group, style));
    return splitBy(selected, 'file').map((group) => formatFolded(group, MAX_SHOWN_IN_FULL[severity], style));
  });
  return parts.join('');
}

export function countWithSeverity(findings: Finding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

export function summaryLine(findings: Finding[], changelogs: number): string {
  const checked = `Checked ${plural(changelogs, 'changelog')}`;
  if (findings.length === 0) return `${checked}: nothing to report.`;
  const counts = [
    plural(countWithSeverity(findings, 'error'), 'error'),
    plural(countWithSeverity(findings, 'warning'), 'warning'),
    `${countWithSeverity(findings, 'info')} info`,
  ].join(', ');
  const fixable = findings.filter((finding) => finding.fixable).length;
  return `${checked}: ${counts}.${fixable > 0 ? ` "rep132 check --fix" can fix ${fixable}.` : ''}`;
}
