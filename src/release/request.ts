/** The options of `release`, in one place. */
import type { Bump } from '../changelog/version';
import { requirePlaceholders } from '../config/schema';
import type { DraftingOptions } from '../draft/load/changelogs';
import type { TagKind } from '../git/write';
import { RunError } from '../text/errors';
import { quote } from '../text/strings';

export const BUMPS = ['major', 'minor', 'patch', 'auto'] as const;

export interface VersionFlags {
  bump?: Bump | 'auto';
  version?: string;
}

export interface TagNameOptions {
  /** What stands before the version. Default: as in the last tag. */
  tagPrefix?: string;
  /** The whole form, with `{version}`, `{package}` and `{branch}`. */
  tagFormat?: string;
  /** Default: as the last tag is, or signed if git is set to sign tags. */
  tagKind?: TagKind;
}

export interface ReleaseChoices extends VersionFlags, TagNameOptions, Omit<DraftingOptions, 'since'> {
  /** `false` only commits, for a pull request. */
  tag?: boolean;
  /** `false` commits and tags, but does not push. */
  push?: boolean;
  /** After the pull request of a release is merged: tag its commit, and push the tag. */
  finish?: boolean;
  /** For a release that is committed already: the commit that gets the tag. */
  commit?: string;
  /** The release branch, if it cannot be detected. */
  branch?: string;
  date?: string;
  /** Draft the new commits first. If there is no entry to release even then, nothing is done. */
  generate?: boolean;
  /** The message of the commit, with `{version}`, `{tag}`, `{package}` and `{branch}`. Default: the tag's name. */
  message?: string;
  signoff?: boolean;
  keepCompatibility?: boolean;
  /** Go on where commits or packages have no entry. */
  nonInteractive?: boolean;
  dryRun?: boolean;
  confirm?: (question: string, byDefault: boolean) => boolean;
}

/** The form of tag that the options ask for, if they ask for one. */
export function requestedTagForm({ tagPrefix, tagFormat }: TagNameOptions): string | undefined {
  if (tagFormat === undefined) return tagPrefix === undefined ? undefined : `${tagPrefix}{version}`;
  if (tagFormat.split('{version}').length === 2)
    return requirePlaceholders(tagFormat, '--tag-format', ['version', 'package', 'branch']);
  throw new RunError(`${quote(tagFormat)} needs one {version}. Write --tag-format "{version}-jazzy".`);
}

/** Replaces each `{word}` of a tag's form or of a commit message. A word with no value stays. */
export function fillPlaceholders(text: string, values: Record<string, string | undefined>): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, word: string) => values[word] ?? placeholder);
}
