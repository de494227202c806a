import type { Finding } from '../check/finding';
import { githubReport } from '../check/reporters/github';
import { sarifReport } from '../check/reporters/sarif';
import { summaryLine, textReport } from '../check/reporters/text';
import { publicFinding } from '../check/run';
import { isInside, pathFrom, upwardSearch } from '../host/paths';
import { STDIN } from '../host/read';
import { print, tell, wantsColor } from '../host/terminal';
import { plural, toJson } from '../text/strings';
import { diffOf } from '../text/diff';
import type { CheckResult } from '../commands/check';

export interface ReportFlags {
  format: 'text' | 'json' | 'github' | 'sarif';
  color: boolean;
  fold: boolean;
  dryRun?: boolean;
}

/** GitHub takes paths from the root of the repository: from `root` if it holds the file, or else the file's own. */
export function fromRepositoryRoot(findings: Finding[], root = upwardSearch('.git')('.')): Finding[] {
  const nearest = upwardSearch('.git');
  return findings.map((finding) => {
    const { file } = finding;
    const base = root !== undefined && isInside(root, file) ? root : nearest(file);
    return base === undefined || file === STDIN ? finding : { ...finding, file: pathFrom(base, file) };
  });
}

/** Prints the result of `check`. In a dry run as text, standard output is the diff alone, so that it can be applied. */
export function reportCheck(
  { findings, changelogs, fixed: fixes }: CheckResult,
  { format, color, fold, dryRun }: ReportFlags,
  version: string,
): void {
  if (format === 'sarif') return print(sarifReport(fromRepositoryRoot(findings), version));
  if (format === 'github') return print(githubReport(fromRepositoryRoot(findings)));
  if (format === 'json') {
    const fixed = fixes.map((fix) => ({ path: fix.path, diff: diffOf(fix) }));
    return print(toJson({ findings: findings.map(publicFinding), fixed }));
  }
  print(dryRun ? fixes.map(diffOf).join('') : textReport(findings, { color: color && wantsColor(), fold }));
  if (dryRun)
    tell(
      `Dry run: --fix would change ${plural(fixes.length, 'file')}, and leave ${plural(findings.length, 'finding')}.`,
    );
  else tell((fixes.length > 0 ? `Fixed ${plural(fixes.length, 'file')}. ` : '') + summaryLine(findings, changelogs));
}
