/** Works out which sections of a changelog bloom takes for releases. It is stricter about a heading than rep132 is. */
import { parseBloomHeading } from '../changelog/heading';
import type { Layout, TitledSection } from '../changelog/layout';
import { dateutilKnowsAllWords } from '../check/helpers/dates';

export interface BloomSection {
  version: string;
  /** The line of its heading. */
  line: number;
}

/** If it is not certain that dateutil rejects the date, the heading counts as a release. */
function versionInHeading({ text, heading }: TitledSection): string | undefined {
  const parts = parseBloomHeading(text);
  if (!parts || !/\w/.test(parts.written) || !dateutilKnowsAllWords(parts.written)) return undefined;
  return heading.kind === 'release' && heading.date?.form === 'impossible' ? undefined : parts.version;
}

export function collectBloomSections(layout: Layout, hasBom: boolean): BloomSection[] {
  const found: BloomSection[] = [];
  let releaseLevel = Infinity;
  for (const section of layout.sections) {
    // bloom does not look for a release inside another release.
    if (section.level > releaseLevel) continue;
    const line = section.title.textLine;
    // For docutils, a byte order mark is part of a title on the first line.
    const version = hasBom && line === 1 ? undefined : versionInHeading(section);
    releaseLevel = version === undefined ? Infinity : section.level;
    if (version !== undefined) found.push({ version, line });
  }
  return found;
}
