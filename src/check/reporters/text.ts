import colors from 'picocolors';
import { groupBy } from '../../text/collections';
import { describeRepeats, plural, showControls } from '../../text/strings';
import { columnWidth } from '../../text/width';
import { wrapWords } from '../../text/wrap-words';
import type { Finding, QuotedFinding, Severity } from '../finding';

/** How many findings of one rule in one file are shown in full. */
const MAX_SHOWN_IN_FULL = { error: 5, warning: 3 };
const SEVERITY_COLORS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const MAX_LISTED_LINES = 8;
const MAX_EXCERPT_WIDTH = 110;
const MIN_EXCERPT_WIDTH = 30;
/** The room that the line number and an ellipsis on each side take. */
const EXCERPT_MARGINS = 10;
const INDENT = '    ';

/** The colours, and the width at which lines are broken. */
type Style = ReturnType<typeof colors.createColors> & { width: number };

/** As much of the start of a text as fits into `width` columns. */
function cutToWidth(text: string, width: number): string {
  const characters = [...text.slice(0, width)];
  while (columnWidth(characters.join('')) > width) characters.pop();
  return characters.join('');
}

/** The source line, cut to the part around the finding, and a row of carets for it. */
function formatExcerpt({ source, column, endColumn }: QuotedFinding, style: Style): [string, string] {
  const width = Math.max(Math.min(style.width - EXCERPT_MARGINS, MAX_EXCERPT_WIDTH), MIN_EXCERPT_WIDTH);
  const isFarRight = column > width || columnWidth(source.slice(0, column)) > width - 20;
  const from = isFarRight ? Math.max(column - Math.floor(width / 3), 0) : 0;
  const shown = cutToWidth(showControls(source.slice(from, from + width)).replaceAll('\t', ' '), width);
  const ellipsis = from > 0 ? '…' : '';
  const before = columnWidth(ellipsis + shown.slice(0, column - 1 - from));
  const marked = columnWidth(shown.slice(column - 1 - from, endColumn - 1 - from));
  return [
    ellipsis + shown + (source.length > from + shown.length ? '…' : ''),
    ' '.repeat(before) + '^'.repeat(marked || 1),
  ];
}

function formatLine(text: string, { width }: Style): string {
  return `${wrapWords(text, width, INDENT)}\n`;
}

function formatHeadline({ file, line, column, severity, rule }: Finding, message: string, style: Style): string {
  const place = style.bold(`${showControls(file)}:${line}:${column}`);
  const label = style[SEVERITY_COLORS[severity]](severity);
  return formatLine(`${place}: ${label}: ${showControls(message)} ${style.dim(`[${rule}]`)}`, style);
}

function formatInFull(finding: QuotedFinding, style: Style): string {
  const head = formatHeadline(finding, finding.message, style);
  if (finding.source.trim() === '') return head;
  const [text, carets] = formatExcerpt(finding, style);
  const number = style.dim(`${String(finding.line).padStart(5)} |`);
  const gutter = style.dim('      |');
  return `${head}${number} ${text}\n${gutter} ${style[SEVERITY_COLORS[finding.severity]](carets)}\n`;
}

/** One line for all the findings of a rule. */
function formatInOneLine(findings: Finding[], style: Style): string {
  const [first] = findings;
  if (!first) return '';
  const files = new Set(findings.map(({ file }) => file)).size;
  const more = findings.length > 1 ? ` (${findings.length} in ${plural(files, 'file')}; --no-fold lists them)` : '';
  return formatHeadline(first, first.message + more, style);
}

/** One line that lists where the findings of one rule are, for those that are not shown in full. */
function formatRepeats(repeats: Finding[], style: Style): string {
  const [first] = repeats;
  if (!first) return '';
  const listed = repeats.slice(0, MAX_LISTED_LINES).map(({ line }) => line);
  const lines = listed.join(', ') + (repeats.length > MAX_LISTED_LINES ? ', …' : '');
  return formatLine(
    style.dim(`${showControls(first.file)}: ${repeats.length} more of [${first.rule}], at line ${lines}`),
    style,
  );
}

function splitBy(findings: QuotedFinding[], key: 'rule' | 'file'): QuotedFinding[][] {
  return [...groupBy(findings, (finding) => finding[key]).values()];
}

/** The findings of one file, with only the first `maxInFull` of each rule in full. */
function formatFolded(findings: QuotedFinding[], maxInFull: number, style: Style): string {
  const repeatsByRule = splitBy(findings, 'rule').map((group) => group.slice(maxInFull));
  const hidden = new Set(repeatsByRule.flat());
  const inFull = findings.filter((finding) => !hidden.has(finding)).map((finding) => formatInFull(finding, style));
  return inFull.join('') + repeatsByRule.map((repeats) => formatRepeats(repeats, style)).join('');
}

/** The findings that three or more files each have once, in the same words. */
function findSharedFindings(findings: QuotedFinding[]): QuotedFinding[][] {
  const groups = [...groupBy(findings, ({ rule, message }) => `${rule} ${message}`).values()];
  return groups.filter((group) => group.length > 2 && splitBy(group, 'file').length === group.length);
}

function formatShared([first, ...others]: QuotedFinding[], style: Style): string {
  return first ? formatInFull(first, style) + formatLine(style.dim(describeRepeats(others)), style) : '';
}

interface TextOptions {
  color: boolean;
  fold: boolean;
  /** The width of the terminal. Without it, each message is one line. */
  width?: number;
}

/** The least severe come first, so that the errors are what stays on the screen. */
export function textReport(findings: QuotedFinding[], { color, fold, width = Infinity }: TextOptions): string {
  const style = { ...colors.createColors(color), width };
  const bySeverity = groupBy(findings, ({ severity }) => severity);
  const parts = (['info', 'warning', 'error'] as const).flatMap((severity) => {
    const selected = bySeverity.get(severity) ?? [];
    if (!fold) return selected.map((finding) => formatInFull(finding, style));
    if (severity === 'info') return splitBy(selected, 'rule').map((group) => formatInOneLine(group, style));
    const shared = severity === 'warning' ? findSharedFindings(selected) : [];
    const inShared = new Set(shared.flat());
    const byFile = splitBy(
      selected.filter((finding) => !inShared.has(finding)),
      'file',
    );
    return [
      ...shared.map((group) => formatShared(group, style)),
      ...byFile.map((group) => formatFolded(group, MAX_SHOWN_IN_FULL[severity], style)),
    ];
  });
  return parts.join('');
}

export function countWithSeverity(findings: Finding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

/** Says how to read more about the most severe finding. */
export function pointToRules(findings: Finding[]): string | undefined {
  const lastWith = (wanted: Severity): Finding | undefined => findings.findLast(({ severity }) => severity === wanted);
  const example = lastWith('error') ?? lastWith('warning') ?? lastWith('info');
  if (!example) return undefined;
  const hasOtherRules = findings.some(({ rule }) => rule !== example.rule);
  return hasOtherRules
    ? `To read about a rule, give its id: "rep132 rules ${example.rule}".`
    : `To read about this rule, run "rep132 rules ${example.rule}".`;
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
