/** Settles a date such as 06-02-2025 by the other dates of its file. */
import { parseHeading, type Heading } from './heading';
import type { DateOrder } from './timestamp';

/** The order that the date of a heading proves, as 31-07-2024 does. A heading that is almost a release counts too. */
export function provenDateOrder(heading: Heading): DateOrder | undefined {
  if (heading.kind === 'release') return heading.date?.form === 'other' ? heading.date.order : undefined;
  const standard = heading.kind === 'nearMiss' ? (heading.standard ?? heading.named?.rest) : undefined;
  const corrected = standard === undefined ? undefined : parseHeading(standard);
  return corrected?.kind === 'release' ? provenDateOrder(corrected) : undefined;
}

/** If some dates prove one order and none the other, gives that order to each date that can have both. */
export function settleDates(sections: { heading: Heading }[]): void {
  if (!sections.some(({ heading }) => heading.kind === 'release' && heading.date?.form === 'ambiguous')) return;
  const [order, otherOrder] = new Set(sections.flatMap(({ heading }) => provenDateOrder(heading) ?? []));
  if (!order || otherOrder) return;
  for (const section of sections) {
    const { heading } = section;
    if (heading.kind !== 'release' || heading.date?.form !== 'ambiguous' || !heading.date.readings) continue;
    // The heading is replaced and not changed, because headings are cached and shared between files.
    section.heading = { ...heading, date: { form: 'settled' as const, order, ...heading.date.readings[order] } };
  }
}
