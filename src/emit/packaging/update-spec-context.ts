/** Gives new RPM entries the Name, Epoch, Version and Release of the existing spec. */
import type { Changelog } from '../../changelog/model';
import { quote } from '../../text/strings';
import type { PackagingOptions } from './options';
import { rpmContext, type RpmContext, type RpmEntry } from './rpm';
import { isSnapshotVersion } from './snapshot';
import type { SpecEntry } from './spec-changelog';
import type { Preamble, SpecTag } from './spec-preamble';
import { isBloomPlaceholder, versionNumbersKey, requireSamePackage, type Diagnostics } from './update-common';
import { splitVersion } from './version-order';

function describeUnknownTag({ lines: [{ text }] }: SpecTag): string {
  return `${quote(text)} depends on a condition, or on a macro from outside this spec`;
}

function chooseEpoch({ tags, macros }: Preamble, stored: SpecEntry[], diagnostics: Diagnostics): string {
  const last = splitVersion(stored.find(({ version }) => version)?.version ?? '').epoch;
  // A file with only a %changelog has no tags, so the epoch comes from its entries.
  if (!tags.epoch) return tags.version ? '' : last;
  // The macro is known only if the tag has the same value in every branch of a conditional.
  const value = macros.get('epoch');
  if (value !== undefined && /^\d+$/.test(value)) return `${value}:`;
  if (stored.some(({ version }) => version)) return last;
  throw diagnostics.error(
    `${describeUnknownTag(tags.epoch)}, and no entry shows the epoch. Write it as a number.`,
    tags.epoch.lines[0].line,
  );
}

function chooseUpstreamVersion(
  { tags: { version: tag } }: Preamble,
  packagedVersion: string,
  { snapshot }: PackagingOptions,
  diagnostics: Diagnostics,
): string {
  if (!tag) return packagedVersion;
  const { line } = tag.lines[0];
  if (tag.value === undefined) {
    if (!snapshot)
      diagnostics.warn(`${describeUnknownTag(tag)}, so rep132 assumes that it is ${packagedVersion}.`, line);
    return packagedVersion;
  }
  if (!snapshot && isSnapshotVersion(tag.value))
    throw diagnostics.error(
      `the spec builds the snapshot ${tag.value}. Give --snapshot, or start again from the spec of the release.`,
      line,
    );
  if (versionNumbersKey(tag.value) === versionNumbersKey(packagedVersion))
    return snapshot ? packagedVersion : tag.value;
  throw diagnostics.error(
    `the spec builds ${tag.value}, and the version being packaged is ${packagedVersion}. Make the two agree.`,
    line,
  );
}

function chooseRelease(
  { tags: { release: tag } }: Preamble,
  { increment }: PackagingOptions,
  diagnostics: Diagnostics,
): string {
  if (!tag) return String(increment ?? 1);
  const { line } = tag.lines[0];
  if (increment === undefined) {
    if (tag.value !== undefined) return tag.value;
    throw diagnostics.error(`${describeUnknownTag(tag)}. Give the release with --increment.`, line);
  }
  if (tag.value !== undefined && tag.value !== String(increment))
    diagnostics.warn(
      `the entry gets the release ${increment}, but the spec builds ${tag.value}. Change this line to match.`,
      line,
    );
  return String(increment);
}

/**
 * Builds the context for a spec whose entries are `stored`. The first new entry gets the version that the spec
 * builds. It has all releases, because the limit is only for the entries that are added.
 */
export function specUpdateContext(
  preamble: Preamble,
  stored: SpecEntry[],
  changelog: Changelog | null,
  options: PackagingOptions,
  diagnostics: Diagnostics,
): RpmContext {
  const { name: tag } = preamble.tags;
  if (tag?.value && stored.some(({ body }) => isBloomPlaceholder(body[0]?.text ?? '')))
    requireSamePackage({ name: tag.value, line: tag.lines[0].line }, changelog, options, diagnostics);
  const name = options.name ?? options.manifest?.name ?? changelog?.package ?? tag?.value;
  const context = rpmContext(changelog, { ...options, name, limit: undefined });
  const epoch = chooseEpoch(preamble, stored, diagnostics);
  const entryVersion = ({ version, upstreamVersion }: RpmEntry, index: number): string =>
    index > 0
      ? version
      : `${chooseUpstreamVersion(preamble, upstreamVersion, options, diagnostics)}-${chooseRelease(preamble, options, diagnostics)}`;
  const isNameGiven = (options.name ?? options.rosDistro) !== undefined;
  return {
    ...context,
    source: tag?.value && !isNameGiven ? tag.value : context.source,
    entries: context.entries.map((entry, index) => ({ ...entry, version: epoch + entryVersion(entry, index) })),
  };
}
