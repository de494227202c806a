/** Chooses the form of the next tag. If the evidence allows two forms, it stops and names the option that settles it. */
import { newestFirst } from '../../changelog/version';
import { isDistro, isLongLived, namesBranch, namesDistro } from '../../history/branches';
import {
  candidateTags,
  formMatcher,
  packageInTag,
  tagsOfPackage,
  type PackageTag,
  type TagOwner,
  type VersionTag,
} from '../../history/tags';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';
import { fillPlaceholders } from '../request';

interface TagEvidence {
  /** The tags of the clone and of its remote. */
  tags: VersionTag[];
  /** The packages that are released. */
  released: TagOwner[];
  /** The other packages of the repository. */
  others: TagOwner[];
  /** The names of all branches. */
  branches: ReadonlySet<string>;
  isAncestor(commit: string, descendant: string): boolean;
  /** The form that `--tag-format` or `--tag-prefix` gives. */
  requestedForm?: string;
  /** Whether the config of the released packages is also that of packages which are not released. */
  configIsShared?: boolean;
}

export interface TagChoice {
  /** The tag's name, with `{version}` as its only placeholder. */
  form: string;
  /** The last tag of that form, or else the packages' last tag. The new tag is signed or annotated if this one is. */
  previous: VersionTag | undefined;
}

const PLAIN_FORM = '{version}';

function stopAndOffer(cause: string, forms: string[]): never {
  const options = [...new Set(forms)].map((form) => `--tag-format "${form}"`).join(' or ');
  throw new InputError(`${cause}. Say which tag is meant with ${options}, or set release.tag in .rep132.json.`);
}

function distinctForms(tags: VersionTag[]): string[] {
  return [...new Set(tags.map(({ form }) => form))];
}

function withoutRepeats(tags: PackageTag[]): PackageTag[] {
  return [...new Map(tags.map((tag) => [tag.name, tag])).values()];
}

function newestTag<Tag extends VersionTag>(tags: Tag[]): Tag | undefined {
  return [...tags].sort(newestFirst)[0];
}

function isOnEarlierCommit(tag: VersionTag, than: VersionTag, { isAncestor }: TagEvidence): boolean {
  return tag.commit !== than.commit && isAncestor(tag.commit, than.commit);
}

/** The value of `{branch}`. On a pull request's branch, that is the branch which it goes into, as the last tag names it. */
function branchForTag(
  form: string,
  { tags, released: [owner] }: TagEvidence,
  forPullRequest: boolean,
): string | undefined {
  const { branch, name = '' } = owner ?? {};
  if (branch !== undefined && (!forPullRequest || isLongLived(branch))) return branch;
  const matcher = formMatcher(form, name);
  const last = newestTag(tags.filter((tag) => tag.reached && matcher.test(tag.name)));
  return forPullRequest && last ? matcher.exec(last.name)?.[1] : undefined;
}

/** Fills `{package}` and `{branch}` into a form that an option or the config gives. */
function completeGivenForm(form: string, evidence: TagEvidence, forPullRequest: boolean): string {
  const { released } = evidence;
  if (form.includes('{package}') && released.length > 1)
    throw new InputError(
      `the tag ${form} is for one package, and there are ${released.length}. Name one: rep132 release PATH`,
    );
  const branch = form.includes('{branch}') ? branchForTag(form, evidence, forPullRequest) : '';
  if (branch === undefined)
    throw new InputError(`the tag ${form} needs the name of the release branch. Give it with --branch.`);
  return fillPlaceholders(form, { package: released[0]?.name, branch });
}

function tagNamesBranch({ words }: VersionTag, branch: string | undefined): boolean {
  return words.some((word) => namesBranch(word, branch));
}

/** Whether a word in a tag, such as `humble`, shows that it was made on another branch than `branch`. */
function tagNamesOtherBranch(tag: VersionTag, branch: string | undefined, branches: ReadonlySet<string>): boolean {
  const isOnDistroBranch = branch !== undefined && namesDistro(branch);
  const namesOtherBranch = (word: string): boolean =>
    (isDistro(word) && isOnDistroBranch) ||
    [...branches].some((each) => (isDistro(word) || isLongLived(each)) && namesBranch(word, each));
  return !tagNamesBranch(tag, branch) && tag.words.some(namesOtherBranch);
}

/** The forms of the newest version among `tags`. Of two tags for that version, the one on the later commit counts. */
function formsOfNewestVersion(tags: PackageTag[], evidence: TagEvidence): string[] {
  const newest = newestTag(tags);
  const ofNewest = tags.filter(({ version }) => version === newest?.version);
  return distinctForms(ofNewest.filter((tag) => !ofNewest.some((other) => isOnEarlierCommit(tag, other, evidence))));
}

/** For a package's first release: if the other packages each have tags of their own in one form, that form with its name. */
function formLikeOtherPackages({ tags, released: [owner, second] }: TagEvidence): string | undefined {
  if (!owner || second) return undefined;
  const withHyphens = (name: string): string => name.replaceAll('_', '-');
  const forms = new Set(
    tags.flatMap((tag) => {
      const name = packageInTag(tag, owner.siblings);
      if (name === undefined) return [];
      return tag.form.includes(name)
        ? tag.form.replace(name, owner.name)
        : tag.form.replace(withHyphens(name), withHyphens(owner.name));
    }),
  );
  return forms.size === 1 ? [...forms][0] : undefined;
}

/** The form of another distribution's tag with this branch's name in it: `{version}-jazzy` for `1.0.0-humble`. */
function formForThisBranch({ form, words }: VersionTag, branch: string | undefined): string[] {
  const distro = words.find(isDistro);
  return distro && branch && isLongLived(branch) ? [form.replace(distro, branch)] : [];
}

function requireOneTagForAll(tags: PackageTag[], { released }: TagEvidence): void {
  const packageNames = released[0]?.siblings ?? new Set<string>();
  const named = tags.filter(({ match }) => match === 'named').map((tag) => packageInTag(tag, packageNames));
  if (new Set(named).size > 1)
    throw new InputError(
      'each of these packages has tags of its own. Release one with "rep132 release PATH", or all under one tag with --tag-format.',
    );
}

/** `1.0.0-lts` on a later commit than `1.0.0` can be this branch's release, or can mark something else. */
function requireNoLaterTagWithSuffix(form: string, last: PackageTag, evidence: TagEvidence): void {
  const later = evidence.released
    .flatMap((owner) => candidateTags(evidence.tags, owner))
    .filter((tag) => tag.match === 'worded' && tag.suffix !== '' && tag.reached && tag.form !== form)
    .find((tag) => tag.version === last.version && isOnEarlierCommit(last, tag, evidence));
  if (later) stopAndOffer(`the last release could be ${last.name} or ${later.name}`, [form, later.form]);
}

/**
 * If the last release also has another distribution's tag, as `1.0.0` and `1.0.0-foxy`, then distributions tag the same
 * versions, and a new distribution's branch may need a form of its own. An older tag of that kind says nothing.
 */
function requireNoDistroTagBeside(form: string, last: PackageTag, evidence: TagEvidence): void {
  const branch = evidence.released[0]?.branch ?? '';
  const isDistroBranch =
    isLongLived(branch) && branch.split(/[-_/]/).some((word) => isDistro(word) && word !== 'rolling');
  if (!isDistroBranch) return;
  const beside = evidence.tags.find(
    (tag) => tag.words.some(isDistro) && tag.version === last.version && !isOnEarlierCommit(tag, last, evidence),
  );
  if (beside)
    stopAndOffer(`other distributions have tags such as ${beside.name}, and ${branch} has none yet`, [
      form,
      ...formForThisBranch(beside, branch),
    ]);
}

/** The form that the earlier tags suggest, for a repository whose config and options give none. */
function inferForm(evidence: TagEvidence, forPullRequest: boolean): string {
  const { tags, released, branches } = evidence;
  const branch = released[0]?.branch;
  const pastReleases = withoutRepeats(released.flatMap((owner) => tagsOfPackage(tags, owner)));
  requireOneTagForAll(pastReleases, evidence);
  // If no version of this branch has a tag, the tags of other branches are all there is to go by.
  const hasPastRelease = pastReleases.length > 0;
  const candidates = hasPastRelease
    ? pastReleases
    : withoutRepeats(released.flatMap((owner) => candidateTags(tags, owner)));
  const [firstCandidate] = candidates;
  if (!firstCandidate) return formLikeOtherPackages(evidence) ?? PLAIN_FORM;

  const namingThisBranch = candidates.filter((tag) => tagNamesBranch(tag, branch));
  const namingNoOtherBranch = candidates.filter((tag) => !tagNamesOtherBranch(tag, branch, branches));
  const best = [namingThisBranch, namingNoOtherBranch, forPullRequest ? candidates : []].find(
    (some) => some.length > 0,
  );
  if (!best)
    stopAndOffer(`the tags so far, such as ${firstCandidate.name}, belong to another branch`, [
      ...formForThisBranch(firstCandidate, branch),
      PLAIN_FORM,
      firstCandidate.form,
    ]);

  const forms = hasPastRelease ? formsOfNewestVersion(best, evidence) : distinctForms(best);
  const [form = PLAIN_FORM] = forms;
  if (forms.length > 1) stopAndOffer(`the tags so far have the forms ${forms.join(' and ')}`, forms);
  const last = newestTag(namingNoOtherBranch);
  if (last) requireNoLaterTagWithSuffix(form, last, evidence);
  if (last && namingThisBranch.length === 0) requireNoDistroTagBeside(form, last, evidence);
  return form;
}

/** Whether the earlier tags show that `form` is for the released packages alone, and not for the whole repository. */
function isFormOfReleasedOnly(form: string, { tags, released, others }: TagEvidence): boolean {
  const isUsedByOthers = others.some((owner) =>
    tagsOfPackage(tags, owner).some((tag) => tag.form === form && owner.stamped.has(tag.version)),
  );
  if (isUsedByOthers) return false;
  const example = tags.find((tag) => tag.form === form);
  if (!example) return form !== PLAIN_FORM;
  const names = new Set(released.map(({ name }) => name));
  return packageInTag(example, names) !== undefined || example.words.some((word) => !isDistro(word));
}

/** A release of only some packages may not take the tag of the whole repository. */
function requireOwnTagForSomePackages(form: string, configured: string | undefined, evidence: TagEvidence): void {
  const { released, others, configIsShared } = evidence;
  const isForPart =
    configured === undefined
      ? isFormOfReleasedOnly(form, evidence)
      : !configIsShared || configured.includes('{package}');
  if (isForPart) return;
  stopAndOffer(
    `a tag of the form ${configured ?? form} stands for the whole repository, and this release leaves out ${plural(others.length, 'package')}`,
    [released.length === 1 ? '{package}-{version}' : 'NAME-{version}'],
  );
}

/** `forPullRequest` is for a release that is only committed, on the branch of its pull request. */
export function chooseTag(evidence: TagEvidence, forPullRequest = false): TagChoice {
  const { tags, released, others, requestedForm } = evidence;
  const configuredForms = [...new Set(released.map(({ form }) => form))];
  if (requestedForm === undefined && configuredForms.length > 1)
    stopAndOffer(
      'the configs of these packages disagree on the tag',
      configuredForms.map((form) => form ?? PLAIN_FORM),
    );

  const [configured] = configuredForms;
  const given = requestedForm ?? configured;
  const form =
    given === undefined ? inferForm(evidence, forPullRequest) : completeGivenForm(given, evidence, forPullRequest);
  if (others.length > 0 && requestedForm === undefined) requireOwnTagForSomePackages(form, configured, evidence);

  const pastReleases = released.flatMap((owner) => tagsOfPackage(tags, owner));
  const newestOfForm = (some: VersionTag[]): VersionTag | undefined =>
    newestTag(some.filter((tag) => tag.form === form));
  return { form, previous: newestOfForm(pastReleases) ?? newestOfForm(tags) ?? newestTag(pastReleases) };
}
