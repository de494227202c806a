/** The text that `rep132 status --branches` prints. */
import type { BranchStatus, StatusByRepository } from '../commands/status';
import { nameFirstFew, showControls } from '../text/strings';
import { wrapWords } from '../text/wrap-words';

const HEADER = ['branch', 'last release', 'date', 'waiting', 'next'];

function toCells(branch: BranchStatus, hasSeveralReleases: boolean): string[] {
  const { name, remote, packages, lastRelease: last, waitingCommits, nextVersion, stop } = branch;
  const next = [nextVersion, stop && `stops [${stop}]`].filter(Boolean).join(' ');
  return [
    remote ? `${remote}/${name}` : name,
    last ? (last.tag ?? `${last.version}, no tag`) : 'none',
    last?.date.slice(0, 10) ?? '',
    String(waitingCommits),
    next || 'none',
    hasSeveralReleases ? nameFirstFew(packages) : '',
  ];
}

function formatBranches(branches: BranchStatus[]): string[] {
  if (branches.length === 0)
    return ['No release branch has these packages. To name the branches, set release.branches in .rep132.json.'];
  const hasSeveral = ({ name }: BranchStatus): boolean => branches.filter((each) => each.name === name).length > 1;
  const rows = [HEADER, ...branches.map((branch) => toCells(branch, hasSeveral(branch)))];
  const widths = HEADER.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const table = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  const needing = [...new Set(branches.flatMap(({ name, needsRelease }) => (needsRelease ? name : [])))];
  const summary =
    needing.length > 0 ? `Unreleased changes are on ${needing.join(', ')}.` : 'No branch has unreleased changes.';
  return [...table, wrapWords(summary, 80, '  ')];
}

export function formatBranchStatus({ isWorkspace, repositories }: StatusByRepository): string {
  const sections = repositories.flatMap(({ path, branches, hasErrors }) => {
    if (!branches || (hasErrors && branches.length === 0)) return [];
    const lines = [...(isWorkspace ? [`=== ${path} ===`] : []), ...formatBranches(branches)];
    return lines
      .flatMap((line) => line.split('\n'))
      .map((line) => `${showControls(line)}\n`)
      .join('');
  });
  return sections.join('\n');
}
