import { readHeading } from '../changelog/heading';
import { hasVersion, type Layout } from '../changelog/layout';

/** What to do instead, if writing the heading `standard` at `line` would only bring another fault. */
export function insteadOfHeading(layout: Layout, standard: string, line: number): string | undefined {
  const heading = readHeading(standard);
  if (heading.kind !== 'pending')
    return hasVersion(layout, standard) ? 'That version has a section already: merge the two' : undefined;
  if (line > (layout.releases[0]?.title.line ?? Infinity)) {
    const dated = `${heading.version ?? 'X.Y.Z'} (YYYY-MM-DD)`;
    return `Below a release it cannot be pending: write "${dated}", or move its text into the section above`;
  }
  return layout.pending.length > 0 ? 'There is a pending section already: merge the two' : undefined;
}
