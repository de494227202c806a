import type { Layout } from '../changelog/layout';
import { groupBy } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import type { DetailedFinding } from './run';

/** The findings of one package at one revision. */
export interface Revision {
  findings: DetailedFinding[];
  layout: Layout | undefined;
}

/** What a finding is about, whatever its file's name and its line's number. */
function identity({ rule, key, source, column }: DetailedFinding): string {
  return `${rule}\n${key ?? collapseWhitespace(source.slice(Math.max(column - 200, 0), column + 200))}`;
}

function sectionFinder(layout: Layout | undefined): (line: number) => string {
  const titles: string[] = [];
  for (const { title, endLine, text } of layout?.sections ?? []) {
    for (let line = title.line; line <= endLine; line++) titles[line] = text.slice(0, 200);
  }
  return (line) => titles[line] ?? '';
}

/**
 * The findings that the earlier revision did not have. Each old finding excuses one like it: first in its own
 * section, so that of two equal lines the added one is reported, and then anywhere, so that a line can move.
 */
export function newFindings(now: Revision, before: Revision): DetailedFinding[] {
  const [sectionNow, sectionBefore] = [sectionFinder(now.layout), sectionFinder(before.layout)];
  const inSection = groupBy(before.findings, (finding) => `${sectionBefore(finding.line)}\n${identity(finding)}`);
  const unmatched = now.findings.filter(
    (finding) => !inSection.get(`${sectionNow(finding.line)}\n${identity(finding)}`)?.pop(),
  );
  const anywhere = groupBy([...inSection.values()].flat(), identity);
  return unmatched.filter((finding) => !anywhere.get(identity(finding))?.pop());
}
