import { contentOfPart } from './content';
import { packageInTitle } from './heading';
import { lastLineOf, type Layout, type Part } from './layout';
import type { Changelog, ChangelogSection, Release } from './model';
import { contributorsOf, releaserOf } from './people';

function sectionOf(first: Part, parts: Part[] = [first]): ChangelogSection {
  const body = parts.length === 1 ? contentOfPart(first) : parts.flatMap(contentOfPart);
  return { line: first.title.textLine, endLine: lastLineOf(first), contributors: contributorsOf(body), body };
}

export function changelogOf({ sections, releases, pending }: Layout): Changelog {
  const [firstPending] = pending;
  return {
    package: packageInTitle(sections[0]?.text ?? '') ?? null,
    // A second pending section is a fault, but its text is kept.
    pending: firstPending
      ? { version: firstPending.heading.version ?? null, ...sectionOf(firstPending, pending) }
      : null,
    releases: releases.map((part): Release => {
      const section = sectionOf(part);
      const { version, date } = part.heading;
      const { line, endLine, contributors, body } = section;
      // The timestamp is copied, since equal headings share theirs.
      const timestamp = date?.timestamp ? { ...date.timestamp } : null;
      return { version, timestamp, releasedBy: releaserOf(body) ?? null, line, endLine, contributors, body };
    }),
  };
}
