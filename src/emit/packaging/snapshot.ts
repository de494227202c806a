/** The version and the text of a build between two releases. */
import type { Changelog } from '../../changelog/model';
import { formatMoment } from '../../changelog/timestamp';
import { compareVersions, NO_VERSION } from '../../changelog/version';
import type { EntryOptions } from './entry-warnings';
import { requireMatch } from './option-values';
import type { SnapshotCommit } from './options';

function shortCommitId({ id }: SnapshotCommit): string {
  return requireMatch('commit id', id, /^[0-9a-f]{7,64}$/, 'seven or more hexadecimal digits').slice(0, 7);
}

/** The text of a snapshot that has no pending section. */
export function describeSnapshot(commit: SnapshotCommit): string {
  return `Snapshot of commit ${shortCommitId(commit)}.`;
}

export function isSnapshotDescription(text: string): boolean {
  return /^Snapshot of commit [0-9a-f]{7}\.$/.test(text);
}

/**
 * Makes a version such as `1.2.0+git20240301120000.0a1b2c3` from `base`, the version in package.xml. dpkg and rpm both
 * sort that just above 1.2.0. If 1.2.0 is not released yet, `~` takes the place of `+`, which sorts just below it.
 */
export function chooseSnapshotVersion(
  base: string,
  commit: SnapshotCommit,
  changelog: Changelog | null,
  { tagDate, onWarning, warnedSnapshots }: EntryOptions,
): { version: string; isBaseReleased: boolean } {
  const isBase = (version: string): boolean => compareVersions(version, base) === 0;
  // Teams often raise the version in package.xml early, so a version with no section and no tag is not released yet.
  const isBaseReleased = changelog?.releases.some(({ version }) => isBase(version)) || tagDate?.(base) !== undefined;
  requireMatch('commit time', String(commit.time), /^\d{1,11}$/, 'whole seconds since 1970');
  const time = formatMoment({ epoch: commit.time, offsetMinutes: 0 }, 'YYYYMMDDHHmmss');
  const version = `${base}${isBaseReleased ? '+' : '~'}git${time}.${shortCommitId(commit)}`;
  const isKnownAsUnreleased = isBase(NO_VERSION) || isBase(changelog?.pending?.version ?? NO_VERSION);
  if (!isBaseReleased && !isKnownAsUnreleased && !warnedSnapshots?.has(version)) {
    warnedSnapshots?.add(version);
    onWarning?.({
      message: `${base} has no section and no git tag, so the snapshot sorts below it. If it is released, fetch the tags. If not, change the heading of the pending section to "${base} (forthcoming)".`,
    });
  }
  return { version, isBaseReleased };
}

export function isSnapshotVersion(version: string): boolean {
  return /[+~]git\d{14}\.[0-9a-f]{7}$/.test(version);
}

/** Whether `version` is that of a snapshot which leads up to `release`. */
export function isSnapshotBefore(version: string, release: string): boolean {
  return version.startsWith(`${release}~git`);
}
