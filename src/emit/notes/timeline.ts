import { DAY, formatMoment } from '../../changelog/timestamp';

/** Positions are percentages of the width, so that the picture fits any page and its text keeps its size. */
export interface Timeline {
  description: string;
  marks: { x: string; title: string; anchor: string; feature: boolean }[];
  years: { x: string; label: string }[];
}

const MAX_YEAR_LABELS = 7;

/** The years that get a label: the first, the last, and those in between that leave room for each label. */
function labelledYears(firstYear: number, lastYear: number, step: number): number[] {
  const years: number[] = [];
  for (let year = firstYear; year + step <= lastYear; year += step) years.push(year);
  return [...years, lastYear];
}

/** With more marks than this, the timeline would look like one solid bar. */
const MAX_MARKS = 1000;

export function buildTimeline(
  releases: { version: string | null; title: string; anchor: string; epoch: number | null }[],
): Timeline | null {
  const dated = releases
    .flatMap(({ version, title, anchor, epoch }) => (epoch === null ? [] : [{ version, title, anchor, epoch }]))
    .sort((a, b) => a.epoch - b.epoch);
  const [first, last] = [dated[0], dated.at(-1)];
  if (!first || !last || dated.length < 2 || dated.length > MAX_MARKS) return null;
  const formatDay = ({ epoch }: { epoch: number }): string => formatMoment({ epoch, offsetMinutes: 0 }, 'YYYY-MM-DD');
  const [firstYear, lastYear] = [parseInt(formatDay(first), 10), parseInt(formatDay(last), 10)];
  const yearStart = (year: number): number => Date.UTC(year, 0) / 1000;
  const step = Math.ceil((lastYear - firstYear + 1) / MAX_YEAR_LABELS);
  // A label stands to the right of its year's start. The last one needs as much room as the others.
  const span = yearStart(lastYear + step) - yearStart(firstYear) + DAY;
  const position = (epoch: number): string => `${(0.5 + (99 * (epoch - yearStart(firstYear))) / span).toFixed(2)}%`;

  return {
    description: `${dated.length} releases from ${formatDay(first)} to ${formatDay(last)}`,
    marks: dated.map(({ epoch, title, anchor, version }) => ({
      x: position(epoch),
      title,
      anchor,
      feature: !!version?.endsWith('.0'),
    })),
    years: labelledYears(firstYear, lastYear, step).map((year) => ({
      x: position(yearStart(year)),
      label: String(year),
    })),
  };
}
