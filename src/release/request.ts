/** Turns the options of a command into one request, and checks their values once. */
import { formatHeadingDate } from '../changelog/timestamp';
import type { Bump } from '../changelog/version';
import { MESSAGE_PLACEHOLDERS, requirePlaceholders } from '../config/schema';
import type { DraftingOptions } from '../draft/load/changelogs';
import { parseDateOption } from '../emit/packaging/option-values';
import type { TagKind } from '../git/write-commands';
import type { Manifest } from '../manifest/model';
import { RunError } from '../text/errors';
import { quote } from '../text/strings';

export interface VersionFlags {
  bump?: Bump | 'auto';
  version?: string;
}

export interface ReleaseChoices extends VersionFlags, Omit<DraftingOptions, 'since'> {
  /** What stands before the version. Default: as in the last tag. */
  tagPrefix?: string;
  /** The whole form, with `{version}`, `{package}` and `{branch}`. */
  tagFormat?: string;
  /** Default: as the last tag is, or signed if git is set to sign tags. */
  tagKind?: TagKind;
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
}

/**
 * A `new` release makes its commit. `resume` pushes a release that is committed in this clone, and `finish` tags one
 * whose pull request is merged. `upTo` is the last step: a release for a pull request ends with its commit.
 */
export interface Route {
  kind: 'new' | 'resume' | 'finish';
  upTo: 'commit' | 'tag' | 'push';
  /** For `resume` and `finish`: the version that is committed, if there is one. */
  version?: string;
  /** For `resume`: the name of the tag, if an earlier run has failed to push it. */
  unpushedTag?: string;
}

export interface Request extends Omit<ReleaseChoices, 'tag' | 'push' | 'finish' | 'tagPrefix' | 'tagFormat'> {
  /** The route that the options ask for. A `new` one becomes `resume` if a release is unfinished. */
  route: Route;
  /** The form of tag that the options ask for. */
  tagForm: string | undefined;
  /** Someone can answer questions. */
  canAsk: boolean;
  /** The sections to release can have uncommitted edits, since the user sees them in the editor. */
  edit: boolean;
  /** By package name: whether the user has said that its `compatibility` attribute still holds. */
  compatibilityAnswers: Map<string, boolean>;
}

function parseTagForm({ tagPrefix, tagFormat }: ReleaseChoices): string | undefined {
  if (tagFormat === undefined) return tagPrefix === undefined ? undefined : `${tagPrefix}{version}`;
  if (tagFormat.split('{version}').length === 2)
    return requirePlaceholders(tagFormat, '--tag-format', ['version', 'package', 'branch']);
  throw new RunError(`${quote(tagFormat)} needs one {version}. Write --tag-format "{version}-jazzy".`);
}

function parseRoute({ finish, commit, tag, push }: ReleaseChoices): Route {
  const upTo = tag === false ? 'commit' : push === false ? 'tag' : 'push';
  return { kind: finish ? 'finish' : commit === undefined ? 'new' : 'resume', upTo };
}

export function makeRequest(choices: ReleaseChoices, { canAsk = false, edit = false } = {}): Request {
  const { version, date, message } = choices;
  if (version !== undefined && !/^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*)){2}$/.test(version))
    throw new RunError(`${quote(version)} is not a version. Use three numbers with no leading zeros, such as 1.2.0.`);
  if (message !== undefined) requirePlaceholders(message, '--message', MESSAGE_PLACEHOLDERS);
  return {
    ...choices,
    route: parseRoute(choices),
    tagForm: parseTagForm(choices),
    date: date === undefined ? undefined : formatHeadingDate(parseDateOption(date)),
    canAsk: canAsk && !choices.nonInteractive && !choices.dryRun,
    edit,
    compatibilityAnswers: new Map(),
  };
}

/** Replaces each `{word}` of a tag's form or of a commit message. A word with no value stays. */
export function fillPlaceholders(text: string, values: Record<string, string | undefined>): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, word: string) => values[word] ?? placeholder);
}

export function keepsCompatibility(request: Request, { name, compatibility }: Manifest): boolean {
  return compatibility === null || !!request.keepCompatibility || !!request.compatibilityAnswers.get(name);
}
