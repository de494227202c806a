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

/** The order of a file's dates, if some of them prove it and none proves the other one. */
export function agreedDateOrder(proven: DateOrder[]): DateOrder | undefined {
  const [order, otherOrder] = new Set(proven);
  return otherOrder ? undefined : order;
}

/** Gives the order that the dates agree on to each date that can have both. */
export function settleDates(sections: { heading: Heading }[]): void {
  if (!sections.some(({ heading }) => heading.kind === 'release' && heading.date?.form === 'ambiguous')) return;
  const order = agreedDateOrder(sections.flatMap(({ heading }) => provenDateOrder(heading) ?? []));
  if (!order) return;
  for (const section of sections) {
    const { heading } = section;
    if (heading.kind !== 'release' || heading.date?.form !== 'ambiguous' || !heading.date.readings) continue;
    // The heading is replaced and not changed, because headings are cached and shared between files.
    section.heading = { ...heading, date: { form: 'settled' as const, order, ...heading.date.readings[order] } };
  }
}
