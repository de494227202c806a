import { DAY, formatMoment } from '../../changelog/timestamp';

/** Places on a horizontal axis, in percent, so that the picture fits any width and its text keeps its size. */
export interface Timeline {
  description: string;
  marks: { x: string; title: string; anchor: string; feature: boolean }[];
  years: { x: string; label: string }[];
}

const MOST_LABELS = 7;

/** More would run together into one bar. */
const MOST_MARKS = 1000;

export function timelineOf(
  releases: { version: string | null; title: string; anchor: string; epoch: number | null }[],
): Timeline | null {
  const dated = releases
    .flatMap(({ version, title, anchor, epoch }) => (epoch === null ? [] : [{ version, title, anchor, epoch }]))
    .sort((a, b) => a.epoch - b.epoch);
  const [first, last] = [dated[0], dated.at(-1)];
  if (!first || !last || dated.length < 2 || dated.length > MOST_MARKS) return null;
  const dayOf = ({ epoch }: { epoch: number }): string => formatMoment({ epoch, offsetMinutes: 0 }, 'YYYY-MM-DD');
  const [firstYear, lastYear] = [parseInt(dayOf(first), 10), parseInt(dayOf(last), 10)];
  const startOf = (year: number): number => Date.UTC(year, 0) / 1000;
  const span = startOf(lastYear + 1) - startOf(firstYear) + DAY;
  const place = (epoch: number): string => `${(0.5 + (99 * (epoch - startOf(firstYear))) / span).toFixed(2)}%`;

  const years: Timeline['years'] = [];
  const step = Math.ceil((lastYear - firstYear + 1) / MOST_LABELS);
  for (let year = firstYear; year + step - 1 <= lastYear; year += step)
    years.push({ x: place(startOf(year)), label: String(year) });
  return {
    description: `${dated.length} releases from ${dayOf(first)} to ${dayOf(last)}`,
    marks: dated.map(({ epoch, title, anchor, version }) => ({
      x: place(epoch),
      title,
      anchor,
      feature: !!version?.endsWith('.0'),
    })),
    years,
  };
}
