/** Formats imported sections as the text of a CHANGELOG.rst. */
import type { Content } from '../changelog/model';
import { formatRstContent, formatRstFile, formatRstHeading, type LinkNames } from '../changelog/write';
import { blankControls, splitLines } from '../text/strings';
import type { ImportedSection } from './model';
import type { SortedSections } from './sections';

/** The first line has only the two dots, so that RST cannot read the comment as a directive or a target. */
function commentLines(comment: string): string[] {
  const lines = splitLines(comment)
    .map((line) => blankControls(line).trim())
    .filter(Boolean);
  return lines.length > 0 ? ['..', ...lines.map((line) => `   ${line}`)] : [];
}

/** Removes empty paragraphs and bullets, and groups such as "Added" that have nothing but their heading. */
function withoutEmptyContent(body: Content[], templateGroups: Set<Content[]>): Content[] {
  return body.flatMap((block): Content[] => {
    if (block.type === 'paragraph') return block.spans.length > 0 ? [block] : [];
    if (block.type !== 'list') return [block];
    const items = block.items.flatMap((item) => {
      const itemBody = withoutEmptyContent(item.body, templateGroups);
      const headingBlocks = templateGroups.has(item.body) ? 1 : 0;
      return block.ordered || itemBody.length > headingBlocks ? [{ ...item, body: itemBody }] : [];
    });
    return items.length > 0 ? [{ ...block, items }] : [];
  });
}

function sectionLines(
  { title, body, comments }: ImportedSection,
  templateGroups: Set<Content[]>,
  linkNames: LinkNames,
): string[] {
  const contentLines = formatRstContent(withoutEmptyContent(body, templateGroups), linkNames);
  const blocks = [contentLines, ...comments.map(commentLines)].filter((lines) => lines.length > 0);
  const headingLines = title === undefined ? [] : formatRstHeading(title);
  return headingLines.concat(blocks.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines)));
}

export function formatChangelog({ sections, templateGroups }: SortedSections, packageName: string | undefined): string {
  const linkNames: LinkNames = new Map();
  const formatted = sections
    .map((section) => sectionLines(section, templateGroups, linkNames))
    .filter((lines) => lines.length > 0);
  return formatRstFile(packageName, formatted);
}
