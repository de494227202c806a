import { formatMoment } from '../changelog/timestamp';
import { RunError } from '../text/errors';
import { quote } from '../text/strings';
import { environmentVariables } from './environment';

/** Seconds since 1970. */
export function now(): number {
  return Math.floor(Date.now() / 1000);
}

/** The date on the user's own calendar. */
export function today(): string {
  return formatMoment({ epoch: now(), offsetMinutes: -new Date().getTimezoneOffset() }, 'YYYY-MM-DD');
}

export function sourceDateEpoch(): number | undefined {
  const value = environmentVariables().SOURCE_DATE_EPOCH;
  if (!value) return undefined;
  if (!/^\d{1,12}$/.test(value))
    throw new RunError(`SOURCE_DATE_EPOCH is ${quote(value)}. Set it to seconds since 1970, or unset it.`);
  return Number(value);
}
