/** Builds the public model from the layout of a changelog. */
import { partToContent } from './content';
import { packageInTitle } from './heading';
import { partEndLine, type Layout, type Part } from './layout';
import type { Changelog, ChangelogSection, Release } from './model';
import { collectContributors, parseReleasedBy } from './people';

function buildSection(first: Part, parts: Part[] = [first]): ChangelogSection {
  const body = parts.length === 1 ? partToContent(first) : parts.flatMap(partToContent);
  return { line: first.title.textLine, endLine: partEndLine(first), contributors: collectContributors(body), body };
}

export function buildChangelog({ sections, releases, pending }: Layout): Changelog {
  const [firstPending] = pending;
  return {
    package: packageInTitle(sections[0]?.text ?? '') ?? null,
    // A second pending section is an error, but its text is kept.
    pending: firstPending
      ? { version: firstPending.heading.version ?? null, ...buildSection(firstPending, pending) }
      : null,
    releases: releases.map((part): Release => {
      const section = buildSection(part);
      const { version, date } = part.heading;
      const { line, endLine, contributors, body } = section;
      // The timestamp is copied, because headings are cached and equal ones share the same object.
      const timestamp = date?.timestamp ? { ...date.timestamp } : null;
      return { version, timestamp, releasedBy: parseReleasedBy(body) ?? null, line, endLine, contributors, body };
    }),
  };
}
