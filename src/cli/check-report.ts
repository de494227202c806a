import type { Finding } from '../check/finding';
import { githubReport } from '../check/reporters/github';
import { sarifReport } from '../check/reporters/sarif';
import { countWithSeverity, pointToRules, summaryLine, textReport } from '../check/reporters/text';
import { toPublicFinding } from '../check/run';
import type { CheckResult } from '../commands/check';
import type { VerifyResult } from '../commands/verify';
import { shortId } from '../history/commits';
import { isInside, makeUpwardSearch, pathFrom } from '../host/paths';
import { STDIN } from '../host/read';
import { print, printMessage, wantsColor } from '../host/terminal';
import { readTerminalWidth } from '../host/terminal-width';
import { writeFiles } from '../host/write';
import { unifiedDiff } from '../text/diff';
import { plural, toJson } from '../text/strings';
import { wrapWords } from '../text/wrap-words';
import { formatDiffs } from './diff-report';

export interface ReportFlags {
  format: 'text' | 'json' | 'github' | 'sarif';
  color: boolean;
  fold: boolean;
  quiet?: boolean;
  dryRun?: boolean;
  output?: string;
}

/**
 * Makes the paths relative to the root of the repository, as GitHub needs. A file outside `root` gets its path in the
 * repository that contains it.
 */
export function fromRepositoryRoot(findings: Finding[], root = makeUpwardSearch('.git')('.')): Finding[] {
  const findGitRoot = makeUpwardSearch('.git');
  return findings.map((finding) => {
    const { file } = finding;
    const base = root !== undefined && isInside(root, file) ? root : findGitRoot(file);
    return base === undefined || file === STDIN ? finding : { ...finding, file: pathFrom(base, file) };
  });
}

function isForStandardOutput({ output = '-' }: ReportFlags): boolean {
  return output === '-';
}

/** In a dry run as text, the report is the diff alone, so that it can be applied. */
function formatReport(
  { findings, fixed }: Pick<CheckResult, 'findings' | 'fixed'>,
  flags: ReportFlags,
  version: string,
): string {
  const { format, color, fold, dryRun } = flags;
  if (format === 'sarif') return sarifReport(fromRepositoryRoot(findings), version, process.env.REP132_DOCS_URL);
  if (format === 'github') return githubReport(fromRepositoryRoot(findings));
  if (format === 'json') {
    const diffs = fixed.map((fix) => ({ path: fix.path, diff: unifiedDiff(fix) }));
    return toJson({ findings: findings.map(toPublicFinding), fixed: diffs });
  }
  const hasColor = color && isForStandardOutput(flags) && wantsColor();
  if (dryRun) return formatDiffs(fixed, hasColor);
  const width = isForStandardOutput(flags) ? readTerminalWidth(1) : undefined;
  return textReport(findings, { color: hasColor, fold, width });
}

function writeReport(report: string, { output = '-' }: ReportFlags): void {
  if (output === '-') print(report);
  else writeFiles([{ path: output, bytes: Buffer.from(report) }]);
}

export function reportVerify(result: VerifyResult, flags: ReportFlags, version: string): void {
  const { commit, tags, packages, findings } = result;
  const asJson = { commit, tags, version: result.version ?? null, packages, findings: findings.map(toPublicFinding) };
  writeReport(flags.format === 'json' ? toJson(asJson) : formatReport({ findings, fixed: [] }, flags, version), flags);
  if (flags.format !== 'text') return;
  const counts = `${plural(countWithSeverity(findings, 'error'), 'error')}, ${plural(countWithSeverity(findings, 'warning'), 'warning')}`;
  const subject = tags.length > 0 ? `the tag ${tags.join(', ')}` : `the commit ${shortId(commit)}`;
  const withoutFindings =
    result.exitCode === 0 ? 'nothing to report' : 'no problem found, but the check is not complete';
  printMessage(
    `Checked ${plural(packages.length, 'package')} in ${subject}: ${findings.length > 0 ? counts : withoutFindings}.`,
  );
}

function summarizeCheck({ findings, changelogs, fixed }: CheckResult, shown: Finding[], flags: ReportFlags): string[] {
  const files = plural(fixed.length, 'file');
  if (flags.dryRun) return [`Dry run: --fix would change ${files}, and leave ${plural(findings.length, 'finding')}.`];
  const summary = (fixed.length > 0 ? `Fixed ${files}. ` : '') + summaryLine(findings, changelogs);
  const pointer = pointToRules(shown);
  return pointer ? [summary, pointer] : [summary];
}

/** With `quiet`, the report has only the errors, and there is a summary only if the check fails. */
export function reportCheck(result: CheckResult, flags: ReportFlags, version: string): void {
  const shown = flags.quiet ? result.findings.filter(({ severity }) => severity === 'error') : result.findings;
  writeReport(formatReport({ findings: shown, fixed: result.fixed }, flags, version), flags);
  if (flags.format !== 'text' || (flags.quiet && result.exitCode === 0)) return;
  const width = readTerminalWidth(2) ?? Infinity;
  for (const line of summarizeCheck(result, shown, flags)) printMessage(wrapWords(line, width));
}
