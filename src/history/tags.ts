/** Decides which tags are releases of a package. Drafting, dating and releasing all use this. */
import { compareVersions, newestFirst, versionKey } from '../changelog/version';
import type { TagRef } from '../git/refs';
import { getOrCreate, groupBy, mapDefined, mostCommon } from '../text/collections';
import { escapeRegExp } from '../text/strings';
import { isDistro, isStableDistroBranch, namesBranch } from './branches';

/** A tag whose name has a version in it. */
export interface VersionTag extends TagRef {
  version: string;
  /** The text before and after the version. */
  prefix: string;
  suffix: string;
  /** Its name, with `{version}` in place of the version. */
  form: string;
  /** The prefix and suffix, with underscores for hyphens and slashes. For `my-pkg/v1.0.0` that is `my_pkg`. */
  words: string[];
}

function toWord(prefixOrSuffix: string): string {
  return prefixOrSuffix.replace(/^[-_/@+.]+|[-_/@]+$/g, '').replace(/[-/]/g, '_');
}

/** The same for two tags of one release, such as `1.0.0` and `v1.0.0`. `1.0.0-foxy` is a release of its own. */
export function versionAndWords({ version, words }: VersionTag): string {
  return [version, ...words].join(' ');
}

export function versionTags(tags: TagRef[]): VersionTag[] {
  return tags.flatMap((tag) => {
    const found = /(?<!\d\.?)\d+\.\d+\.\d+(?!\.?\d)/.exec(tag.name);
    if (!found) return [];
    const prefix = tag.name.slice(0, found.index);
    const suffix = tag.name.slice(found.index + found[0].length);
    const prefixWithoutV = prefix.replace(/(?<=^|[-_/@])v\.?$/i, '');
    const words = [prefixWithoutV, suffix].map(toWord).filter(Boolean);
    return [{ ...tag, prefix, suffix, words, form: `${prefix}{version}${suffix}`, version: versionKey(found[0]) }];
  });
}

/** What a name alone says about a tag, or `undefined` if it has no version. */
export function parseTagName(name: string): VersionTag | undefined {
  return versionTags([{ name, commit: '', date: '', reached: false }])[0];
}

export function tagForm({ form }: VersionTag): string {
  return form;
}

/** What has to be known of a package to find its tags. */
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

/** How well the name of a tag fits a package, from best to worst. */
const TAG_MATCHES = [
  'configured', // It has the form that the config gives.
  'named', // It names the package.
  'plain', // It has no word, or only that of a distribution or of this branch.
  'worded', // It has some other word.
  'sibling', // It names another package.
] as const;
type TagMatch = (typeof TAG_MATCHES)[number];

export interface PackageTag extends VersionTag {
  match: TagMatch;
}

function isGoodMatch({ match }: PackageTag): boolean {
  return TAG_MATCHES.indexOf(match) < TAG_MATCHES.indexOf('worded');
}

function bestMatches(tags: PackageTag[]): PackageTag[] {
  const best = TAG_MATCHES.find((match) => tags.some((tag) => tag.match === match));
  return tags.filter((tag) => tag.match === best);
}

const PRE_RELEASE = /(?:^|[^a-z])(?:rc|alpha|beta|pre|pre-?release|preview|candidate)(?![a-z])/i;
/** These mark a pre-release too, but a branch that releases are made from can have such a name. */
const TRIAL_BUILD = /(?:^|[^a-z])(?:dev|test|snapshot|nightly|[ab]\d)(?![a-z])/i;
/** Before the version, only a whole word counts, since a package can be called `beta_driver`. */
const PRE_RELEASE_PREFIX = /(?:^|\/)(?:rc|alpha|beta|pre|pre-?release|preview|candidate|snapshot|nightly)\d*[-_/]v?$/i;
/** bloom and git-buildpackage make these. */
const PACKAGING_PREFIX = /^(?:debian|rpm|upstream)\//;

/** Whether a tag is a pre-release, a packaging revision such as `1.0.0-1`, or made by a packaging tool. */
export function isNoRelease({ prefix, suffix }: VersionTag): boolean {
  if (PACKAGING_PREFIX.test(prefix)) return true;
  return suffix !== '' && (!/^[-_/+][a-z]/i.test(suffix) || PRE_RELEASE.test(suffix) || TRIAL_BUILD.test(suffix));
}

/** `{branch}` in a configured form matches any text, also the `rc1` of `1.1.0-rc1`. This tells whether it can be a branch. */
function canBeBranch(text: string, { branch }: TagOwner): boolean {
  if (PRE_RELEASE.test(text)) return false;
  if (namesBranch(toWord(text), branch)) return true;
  return !TRIAL_BUILD.test(text) && !PACKAGING_PREFIX.test(`${text}/`) && !/^\d+$/.test(text);
}

function compileForm(form: string, packageName: string): RegExp {
  const placeholders: Record<string, string> = {
    '{version}': '\\d+\\.\\d+\\.\\d+',
    '{package}': escapeRegExp(packageName),
    '{branch}': '(.+)',
  };
  const parts = form.split(/(\{\w+\})/).map((part) => placeholders[part] ?? escapeRegExp(part));
  return new RegExp(`^${parts.join('')}$`);
}

/**
 * Matches the names of the tags that have a configured form, and are no pre-release. `{branch}` is the first group. It
 * matches any name, since HEAD can reach the tags of other branches.
 */
export function formMatcher(form: string, packageName: string): Pick<RegExp, 'exec' | 'test'> {
  const expression = compileForm(form, packageName);
  const exec = (tagName: string): RegExpExecArray | null => {
    const found = expression.exec(tagName);
    return found?.slice(1).some((branch) => PRE_RELEASE.test(branch)) ? null : found;
  };
  return { exec, test: (tagName) => exec(tagName) !== null };
}

function withoutDistro(word: string): string {
  const parts = word.split('_');
  return parts.filter((part) => !isDistro(part)).join('_');
}

/** The package that a tag names, alone or beside a distribution. */
export function packageInTag({ words }: VersionTag, packages: ReadonlySet<string>): string | undefined {
  return [...words, ...words.map(withoutDistro)]
    .flatMap((word) => [word, word.replaceAll('_', '-')])
    .find((word) => packages.has(word));
}

function matchTag(tag: VersionTag, owner: TagOwner, configured: RegExp | undefined): TagMatch | undefined {
  const { name, siblings, branch } = owner;
  const [whole, ...branchParts] = configured?.exec(tag.name) ?? [];
  if (whole !== undefined) return branchParts.every((text) => canBeBranch(text, owner)) ? 'configured' : undefined;
  if (isNoRelease(tag)) return undefined;
  if (tag.words.length === 0) return 'plain';
  const named = packageInTag(tag, new Set([name])) ?? packageInTag(tag, siblings);
  if (named !== undefined) return named === name ? 'named' : 'sibling';
  if (PRE_RELEASE_PREFIX.test(tag.prefix)) return undefined;
  return tag.words.every((word) => isDistro(word) || namesBranch(word, branch)) ? 'plain' : 'worded';
}

/** Every tag that could be a release of the package, with how well its name fits. */
export function candidateTags(tags: VersionTag[], owner: TagOwner): PackageTag[] {
  const configured = owner.form === undefined ? undefined : compileForm(owner.form, owner.name);
  const matchByForm = new Map<string, TagMatch | undefined>();
  const matching = mapDefined(tags, (tag): PackageTag | undefined => {
    const match = getOrCreate(matchByForm, tag.form, () => matchTag(tag, owner, configured));
    return match && { ...tag, match };
  });
  // If all tags look like demo-1.0.0, they are also the tags of demo_msgs.
  const hasOneForm = new Set(matching.map(tagForm)).size === 1;
  const namesMainPackage = (tag: VersionTag): boolean => owner.name.startsWith(`${packageInTag(tag, owner.siblings)}_`);
  return matching.filter((tag) => tag.match !== 'sibling' || (hasOneForm && namesMainPackage(tag)));
}

/** Whether package.xml or a stamped section has this version. */
function hasVersion(owner: TagOwner, version: string): boolean {
  return version === versionKey(owner.version) || owner.stamped.has(version);
}

/** A tag with an unknown word stays only if it has the package's usual form, or HEAD reaches it and has its version. */
function dropUnlikelyTags(tags: PackageTag[], owner: TagOwner): PackageTag[] {
  const usualForm = tags.some(isGoodMatch) ? undefined : mostCommon(tags.map(tagForm));
  return tags.filter(
    (tag) => isGoodMatch(tag) || tag.form === usualForm || (tag.reached && hasVersion(owner, tag.version)),
  );
}

/** Of the tags that HEAD does not reach, keeps those that are named as this branch would name them. */
function namedLikeThisBranch(tags: PackageTag[], reachedForms: Set<string>, { branch }: TagOwner): PackageTag[] {
  const namingBranch = tags.filter(({ words }) => words.some((word) => namesBranch(word, branch)));
  if (namingBranch.length > 0) return namingBranch;
  return reachedForms.size > 0 ? tags.filter((tag) => reachedForms.has(tag.form)) : tags;
}

/** Chooses among the tags of one version. A tag that HEAD does not reach counts only if this branch has the version too. */
function chooseTags(version: string, tags: PackageTag[], reachedForms: Set<string>, owner: TagOwner): PackageTag[] {
  if (tags.length === 1 && tags[0]?.reached) return tags;
  const reached = bestMatches(tags.filter((tag) => tag.reached));
  if (reached.some(isGoodMatch) || !hasVersion(owner, version)) return reached;
  const unreached = tags.filter((tag) => !tag.reached);
  return bestMatches([...reached, ...namedLikeThisBranch(unreached, reachedForms, owner)]);
}

/** The tags of a package up to its version, newest first. A version can have several, such as `1.0.0` and `1.0.0-foxy`. */
export function tagsOfPackage(tags: VersionTag[], owner: TagOwner): PackageTag[] {
  const candidates = candidateTags(tags, owner).filter(({ version }) => compareVersions(version, owner.version) <= 0);
  const likely = dropUnlikelyTags(candidates, owner);
  const reachedForms = new Set(likely.filter(({ reached }) => reached).map(tagForm));
  return [...groupBy(likely, ({ version }) => version)]
    .flatMap(([version, sameVersion]) => chooseTags(version, sameVersion, reachedForms, owner))
    .sort(newestFirst);
}

function hasDistroWord({ words }: VersionTag): boolean {
  return words.some(isDistro);
}

/**
 * `tagsOfPackage`, and the tags that distributions have given to the version in package.xml on their own branches,
 * such as `1.2.0-jazzy` and `1.2.0-humble`. Those end this branch's last release, but do not name its next tag.
 */
export function tagsOfPastReleases(tags: VersionTag[], owner: TagOwner): PackageTag[] {
  const own = tagsOfPackage(tags, owner);
  const [newest] = own;
  const current = own.filter(({ version }) => version === owner.version);
  const isSettled = current.some(
    ({ reached, words }) => reached || words.some((each) => namesBranch(each, owner.branch)),
  );
  // A branch whose tags are ros1-1.1.0 and so on has yet to release 1.2.0, also if ros2-1.2.0 exists.
  const isForDistros =
    current.length > 0
      ? current.some(hasDistroWord)
      : !(newest && hasDistroWord(newest)) && !isStableDistroBranch(owner.branch);
  if (isSettled || !isForDistros) return own;
  const others = tags.filter((tag) => tag.version === owner.version && !current.some(({ name }) => name === tag.name));
  return [...candidateTags(others.filter(hasDistroWord), owner).filter(isGoodMatch), ...own];
}

/**
 * The tags on other branches that are newer than all of `known` and older than package.xml, in the same form. If
 * package.xml once had such a version on this branch, that tag is its release.
 */
export function listSideTagsBetween(tags: VersionTag[], owner: TagOwner, [newest]: PackageTag[]): PackageTag[] {
  if (newest?.version === owner.version) return [];
  const isBetween = ({ version }: VersionTag): boolean =>
    compareVersions(version, owner.version) < 0 && compareVersions(version, newest?.version ?? '0') > 0;
  const hasSameForm = ({ words }: VersionTag): boolean => words.join() === (newest?.words.join() ?? '');
  const between = tags.filter((tag) => !tag.reached && isBetween(tag) && hasSameForm(tag));
  return candidateTags(between, owner).filter(isGoodMatch).sort(newestFirst);
}

/** Whether a package's tags name it, as `sonar-1.0.0` does. */
export function hasOwnTags(tags: VersionTag[], owner: TagOwner): boolean {
  if (owner.form !== undefined) return owner.form.includes('{package}');
  return tags.some(({ words }) => words.length > 0) && tagsOfPackage(tags, owner)[0]?.match === 'named';
}
