/** Makes new RPM entries agree with the tags of the spec that they go into. */
import type { Changelog } from '../../changelog/model';
import { quote } from '../../text/strings';
import type { PackagingOptions } from './options';
import { rpmContext, type RpmContext, type RpmEntry } from './rpm';
import type { SpecEntry } from './spec-changelog';
import type { Preamble, SpecTag } from './spec-preamble';
import { isBloomPlaceholder, numbersKeyOf, requireOwnName, type Remarks } from './update-common';
import { splitVersion } from './version-order';

function unsettled({ lines: [{ text }] }: SpecTag): string {
  return `${quote(text)} depends on a condition, or on a macro from outside this spec`;
}

function epochOf({ tags, macros }: Preamble, stored: SpecEntry[], remarks: Remarks): string {
  const last = splitVersion(stored.find(({ version }) => version)?.version ?? '').epoch;
  // A file of entries alone has no tag to go by.
  if (!tags.epoch) return tags.version ? '' : last;
  // The macro is known only if the tag has that value in every arm.
  const value = macros.get('epoch');
  if (value !== undefined && /^\d+$/.test(value)) return `${value}:`;
  if (stored.some(({ version }) => version)) return last;
  throw remarks.refusal(
    `${unsettled(tags.epoch)}, and no entry shows the epoch. Write it as a number.`,
    tags.epoch.lines[0].line,
  );
}

function upstreamOf(
  { tags: { version: tag } }: Preamble,
  own: string,
  { snapshot }: PackagingOptions,
  remarks: Remarks,
): string {
  if (!tag) return own;
  const { line } = tag.lines[0];
  if (tag.value === undefined) {
    if (!snapshot) remarks.warn(`${unsettled(tag)}, so it is taken to be ${own}.`, line);
    return own;
  }
  if (numbersKeyOf(tag.value) === numbersKeyOf(own)) return snapshot ? own : tag.value;
  throw remarks.refusal(
    `the spec builds ${tag.value}, and the version being packaged is ${own}. Make the two agree.`,
    line,
  );
}

function releaseOf({ tags: { release: tag } }: Preamble, { increment }: PackagingOptions, remarks: Remarks): string {
  if (!tag) return String(increment ?? 1);
  const { line } = tag.lines[0];
  if (increment === undefined) {
    if (tag.value !== undefined) return tag.value;
    throw remarks.refusal(`${unsettled(tag)}. Give the release with --increment.`, line);
  }
  if (tag.value !== undefined && tag.value !== String(increment))
    remarks.warn(
      `the entry gets the release ${increment}, but the spec builds ${tag.value}. Change this line to match.`,
      line,
    );
  return String(increment);
}

/** The entries of `changelog` for a spec that has `stored`. The first has the version that the spec builds. */
export function contextFor(
  preamble: Preamble,
  stored: SpecEntry[],
  changelog: Changelog | null,
  options: PackagingOptions,
  remarks: Remarks,
): RpmContext {
  const { name: tag } = preamble.tags;
  if (tag?.value && stored.some(({ body }) => isBloomPlaceholder(body[0]?.text ?? '')))
    requireOwnName({ name: tag.value, line: tag.lines[0].line }, changelog, options, remarks);
  const name = options.name ?? options.manifest?.name ?? changelog?.package ?? tag?.value;
  const context = rpmContext(changelog, { ...options, name });
  const epoch = epochOf(preamble, stored, remarks);
  const versionOf = ({ version, upstreamVersion }: RpmEntry, index: number): string =>
    index > 0
      ? version
      : `${upstreamOf(preamble, upstreamVersion, options, remarks)}-${releaseOf(preamble, options, remarks)}`;
  return {
    ...context,
    source: ((options.name ?? options.rosDistro) === undefined && tag?.value) || context.source,
    entries: context.entries.map((entry, index) => ({ ...entry, version: epoch + versionOf(entry, index) })),
  };
}
