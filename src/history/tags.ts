/** Which tags are a package's. Drafting, dating and releasing all ask here. */
import { compareVersions, newestFirst, versionKey } from '../changelog/version';
import type { TagRef } from '../git/refs';
import { getOrCreate, groupBy, mapDefined, mostCommon } from '../text/collections';
import { literalPattern } from '../text/strings';
import { isDistro, namesBranch } from './branches';

/** What stands around the version. */
interface TagForm {
  prefix: string;
  suffix: string;
}

export interface VersionTag extends TagRef, TagForm {
  version: string;
  /** Its name, with `{version}` for that. */
  form: string;
  /** The words around the version, with underscores as hyphens and slashes: `my_pkg` of `my-pkg/v1.0.0`. */
  words: string[];
}

function wordOf(affix: string): string {
  return affix.replace(/^[-_/@+.]+|[-_/@]+$/g, '').replace(/[-/]/g, '_');
}

export function versionTags(tags: TagRef[]): VersionTag[] {
  return tags.flatMap((tag) => {
    const found = /(?<!\d\.?)\d+\.\d+\.\d+(?!\.?\d)/.exec(tag.name);
    if (!found) return [];
    const [prefix, suffix] = [tag.name.slice(0, found.index), tag.name.slice(found.index + found[0].length)];
    const words = [prefix.replace(/(?<=^|[-_/@])v\.?$/i, ''), suffix].map(wordOf).filter(Boolean);
    return [{ ...tag, prefix, suffix, words, form: `${prefix}{version}${suffix}`, version: versionKey(found[0]) }];
  });
}

export function tagForm({ form }: VersionTag): string {
  return form;
}

export interface TagOwner {
  name: string;
  /** The version in package.xml. */
  version: string;
  /** The versions that have a stamped section. */
  stamped: ReadonlySet<string>;
  /** The names of all packages of the repository. */
  siblings: ReadonlySet<string>;
  branch: string | undefined;
  /** The configured form, with `{version}`, `{package}` and `{branch}`. */
  form: string | undefined;
}

/**
 * From the surest to the least: the configured form, one that names the package, one with no word or with that of a
 * distribution or this branch, one with any other word, and one that names another package.
 */
const TAG_MATCHES = ['configured', 'named', 'plain', 'worded', 'sibling'] as const;
export type TagMatch = (typeof TAG_MATCHES)[number];

export interface PackageTag extends VersionTag {
  match: TagMatch;
}

/** A pre-release, a packaging revision, or a tag that bloom or git-buildpackage made. */
function isNoRelease({ prefix, suffix }: TagForm): boolean {
  return (
    /^(?:debian|rpm|upstream)\//.test(prefix) ||
    (suffix !== '' &&
      (!/^[-_/+][a-z]/i.test(suffix) ||
        /(?:^|[^a-z])(?:rc|alpha|beta|pre|preview|dev|test|snapshot|nightly|[ab]\d)(?![a-z])/i.test(suffix)))
  );
}

/** The expression for a configured form. Its group is the branch, since any branch can have tagged what HEAD reaches. */
export function formMatcher(form: string, name: string): RegExp {
  const parts: Record<string, string> = {
    '{version}': '\\d+\\.\\d+\\.\\d+',
    '{package}': literalPattern(name),
    '{branch}': '(.+)',
  };
  return new RegExp(
    `^${form
      .split(/(\{\w+\})/)
      .map((part) => parts[part] ?? literalPattern(part))
      .join('')}$`,
  );
}

/** The package that a tag names, alone or beside a distribution. */
export function packageInTag({ words }: VersionTag, packages: ReadonlySet<string>): string | undefined {
  const bare = (word: string): string =>
    word
      .split('_')
      .filter((part) => !isDistro(part))
      .join('_');
  return [...words, ...words.map(bare)]
    .flatMap((word) => [word, word.replaceAll('_', '-')])
    .find((word) => packages.has(word));
}

function matchTag(tag: VersionTag, { name, siblings, branch }: TagOwner): TagMatch | undefined {
  if (isNoRelease(tag)) return undefined;
  if (tag.words.length === 0) return 'plain';
  const named = packageInTag(tag, new Set([name])) ?? packageInTag(tag, siblings);
  if (named !== undefined) return named === name ? 'named' : 'sibling';
  return tag.words.every((word) => isDistro(word) || namesBranch(word, branch)) ? 'plain' : 'worded';
}

/** Every tag that could be a release of the package, with how sure that is. */
export function candidateTags(tags: VersionTag[], owner: TagOwner): PackageTag[] {
  const configured = owner.form === undefined ? undefined : formMatcher(owner.form, owner.name);
  const claims = new Map<string, TagMatch | undefined>();
  const claimed = mapDefined(tags, (tag): PackageTag | undefined => {
    const match = getOrCreate(claims, tag.form, () =>
      configured?.test(tag.name) ? 'configured' : matchTag(tag, owner),
    );
    return match && { ...tag, match };
  });
  // Where demo-1.0.0 is the only form, it stands for demo_msgs too.
  const isFamily = (tag: VersionTag): boolean => owner.name.startsWith(`${packageInTag(tag, owner.siblings)}_`);
  const oneForm = new Set(claimed.map(tagForm)).size === 1;
  return claimed.filter((tag) => tag.match !== 'sibling' || (oneForm && isFamily(tag)));
}

function surest(tags: PackageTag[]): PackageTag[] {
  const match = TAG_MATCHES.find((each) => tags.some((tag) => tag.match === each));
  return tags.filter((tag) => tag.match === match);
}

/** Of tags that HEAD does not reach, those that this branch would have made. */
function ofThisBranch(tags: PackageTag[], reachedForms: Set<string>, { branch }: TagOwner): PackageTag[] {
  const named = tags.filter(({ words }) => words.some((word) => namesBranch(word, branch)));
  if (named.length > 0) return named;
  return reachedForms.size > 0 ? tags.filter((tag) => reachedForms.has(tagForm(tag))) : tags;
}

/**
 * The tags of a package up to its version, newest first. A version has several where HEAD reaches several, as with
 * `1.0.0` and `1.0.0-foxy`. One that HEAD does not reach counts only for a version that this branch has too.
 */
export function tagsOfPackage(tags: VersionTag[], owner: TagOwner): PackageTag[] {
  const claimed = candidateTags(tags, owner).filter(({ version }) => compareVersions(version, owner.version) <= 0);
  const isOurs = (version: string): boolean => version === versionKey(owner.version) || owner.stamped.has(version);
  const isSure = ({ match: claim }: PackageTag): boolean => TAG_MATCHES.indexOf(claim) < TAG_MATCHES.indexOf('worded');
  const usual = claimed.some(isSure) ? undefined : mostCommon(claimed.map(tagForm));
  const likely = claimed.filter((tag) => isSure(tag) || tagForm(tag) === usual || (tag.reached && isOurs(tag.version)));
  const reachedForms = new Set(likely.filter(({ reached }) => reached).map(tagForm));
  return [...groupBy(likely, ({ version }) => version)]
    .flatMap(([version, same]) => {
      if (same.length === 1 && same[0]?.reached) return same;
      const reached = surest(same.filter((tag) => tag.reached));
      if (reached.some(isSure) || !isOurs(version)) return reached;
      return surest([
        ...reached,
        ...ofThisBranch(
          same.filter((tag) => !tag.reached),
          reachedForms,
          owner,
        ),
      ]);
    })
    .sort(newestFirst);
}
