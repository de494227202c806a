/** The version of a build between two releases. It has the same form, and the same place in the order, for dpkg and rpm. */
import { formatMoment } from '../../changelog/timestamp';
import { checked } from './option-values';
import type { SnapshotCommit } from './options';

export function snapshotId({ id }: SnapshotCommit): string {
  return checked('commit id', id, /^[0-9a-f]{7,64}$/, 'seven or more hexadecimal digits').slice(0, 7);
}

/** `1.2.0+git20240301120000.0a1b2c3` just above 1.2.0 if that is `released`, or else with `~` just below it. */
export function snapshotVersion(base: string, released: boolean, commit: SnapshotCommit): string {
  checked('commit time', String(commit.time), /^\d{1,11}$/, 'whole seconds since 1970');
  const time = formatMoment({ epoch: commit.time, offsetMinutes: 0 }, 'YYYYMMDDHHmmss');
  return `${base}${released ? '+' : '~'}git${time}.${snapshotId(commit)}`;
}
