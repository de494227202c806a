/** Compares the findings of two revisions, for `--since`. */
import type { Layout } from '../changelog/layout';
import { groupBy } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import type { DetailedFinding } from './run';

/** The findings of one package at one revision. */
export interface Revision {
  findings: DetailedFinding[];
  layout: Layout | undefined;
}

/** A key that stays the same when the file is renamed or the line moves. */
function findingKey({ rule, key, source, column }: DetailedFinding): string {
  return `${rule}\n${key ?? collapseWhitespace(source.slice(Math.max(column - 200, 0), column + 200))}`;
}

function makeSectionTitleLookup(layout: Layout | undefined): (line: number) => string {
  const titles: string[] = [];
  for (const { title, endLine, text } of layout?.sections ?? []) {
    for (let line = title.line; line <= endLine; line++) titles[line] = text.slice(0, 200);
  }
  return (line) => titles[line] ?? '';
}

/**
 * The findings that the earlier revision did not have. Each old finding cancels one current finding with the same key.
 * They are first matched within a section, so that of two equal lines the added one is reported. The rest are matched
 * across the file, so that a line that only moved is not reported.
 */
export function newFindings(now: Revision, before: Revision): DetailedFinding[] {
  const [sectionNow, sectionBefore] = [makeSectionTitleLookup(now.layout), makeSectionTitleLookup(before.layout)];
  const inSection = groupBy(before.findings, (finding) => `${sectionBefore(finding.line)}\n${findingKey(finding)}`);
  const unmatched = now.findings.filter(
    (finding) => !inSection.get(`${sectionNow(finding.line)}\n${findingKey(finding)}`)?.pop(),
  );
  const anywhere = groupBy([...inSection.values()].flat(), findingKey);
  return unmatched.filter((finding) => !anywhere.get(findingKey(finding))?.pop());
}
