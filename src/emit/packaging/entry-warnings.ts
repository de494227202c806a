/**
 * Warnings about the date or the signer of one entry. When a file is updated, it has most entries already. So these
 * warnings are held back until it is known which entries are written.
 */
import { getOrCreate } from '../../text/collections';
import type { Warning } from '../../text/errors';
import type { PackagingOptions } from './options';

export interface EntryOptions extends PackagingOptions {
  /** If this is given, it collects the warnings by upstream version, and `onWarning` does not get them. */
  heldWarnings?: Map<string, Warning[]>;
  /** The snapshot versions that have had their warning. The packages of a repository share one, and need only one warning. */
  warnedSnapshots?: Set<string>;
}

export function warnAboutEntry(version: string, warning: Warning, { heldWarnings, onWarning }: EntryOptions): void {
  if (heldWarnings) getOrCreate(heldWarnings, version, () => []).push(warning);
  else onWarning?.(warning);
}

/** Reports the warnings that were held back for these entries, each once. */
export function reportHeldWarnings(
  written: { upstreamVersion: string }[],
  { heldWarnings, onWarning }: EntryOptions,
): void {
  const warnings = new Set(written.flatMap(({ upstreamVersion }) => heldWarnings?.get(upstreamVersion) ?? []));
  for (const warning of warnings) onWarning?.(warning);
  // A spec can have several %changelog sections that get the same entries.
  for (const { upstreamVersion } of written) heldWarnings?.delete(upstreamVersion);
}
