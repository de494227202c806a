/** Puts the imported sections in the order that REP 132 asks for: the pending one, and then the newest release. */
import { FORTHCOMING } from '../changelog/heading';
import { compareVersions } from '../changelog/version';
import type { Warning } from '../text/errors';
import type { ImportedSection } from './model';

type ReleaseSection = ImportedSection & Required<Pick<ImportedSection, 'release'>>;

function isRelease(section: ImportedSection): section is ReleaseSection {
  return section.release !== undefined;
}

function pendingOrHighestFirst({ release: a }: ReleaseSection, { release: b }: ReleaseSection): number {
  if (a.key === FORTHCOMING || b.key === FORTHCOMING)
    return Number(b.key === FORTHCOMING) - Number(a.key === FORTHCOMING);
  return compareVersions(b.key, a.key);
}

/**
 * Returns the sections in the order of `sorted`. Free text above or below all releases stays there. Other free text,
 * such as the heading of a series, goes above the highest of the releases that follow it directly.
 */
function arrange(sections: ImportedSection[], sorted: ReleaseSection[]): ImportedSection[] {
  const start = sections.findIndex((section) => isRelease(section) || section.isSeries);
  const end = sections.findLastIndex(isRelease) + 1;
  const textAbove = new Map<ReleaseSection, ImportedSection[]>();
  let freeText: ImportedSection[] = [];
  sections.slice(start, end).forEach((section, index, all) => {
    if (isRelease(section)) textAbove.set(section, freeText);
    else if (all[index - 1]?.release) freeText = [section];
    else freeText.push(section);
  });
  // The releases of one run share their list, and the first to come empties it.
  const middle = sorted.flatMap((release) => [...(textAbove.get(release)?.splice(0) ?? []), release]);
  return [...sections.slice(0, start), ...middle, ...sections.slice(end)];
}

export function newestSectionsFirst(sections: ImportedSection[], warnings: Warning[]): ImportedSection[] {
  const written = sections.filter(isRelease);
  const sorted = [...written].sort(pendingOrHighestFirst);
  if (sorted.every((section, index) => section === written[index])) return sections;

  const released = (all: ReleaseSection[]): ReleaseSection['release'][] =>
    all.map(({ release }) => release).filter(({ key }) => key !== FORTHCOMING);
  const [before, after] = [released(written), released(sorted)];
  const [top, highest] = [before[0], after[0]];
  // The numbers can start again, as with a Debian epoch. Then sorting would put an old release on top.
  if (top?.epoch !== undefined && highest?.epoch !== undefined && highest.epoch < top.epoch) {
    const message = `${highest.key} is higher than ${top.key}, but older, so the releases keep their order. Check both versions.`;
    warnings.push({ line: highest.line, message });
    return sections;
  }
  const moved = after.find((release, index) => release !== before[index]);
  const wasOldestFirst = after.every((release, index) => release === before.at(-1 - index));
  if (moved && !wasOldestFirst) {
    const message = `${moved.key} stands below a lower version, so the releases are sorted. Check that this version is right.`;
    warnings.push({ line: moved.line, message });
  }
  return arrange(sections, sorted);
}
