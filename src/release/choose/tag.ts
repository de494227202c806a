/** Chooses the form of the next tag. If the evidence allows two forms, it says which option settles it. */
import { newestFirst } from '../../changelog/version';
import { isDistro, isLongLived, isStableDistroBranch, namesBranch, namesDistro } from '../../history/branches';
import {
  candidateTags,
  formMatcher,
  packageInTag,
  tagsOfPackage,
  type PackageTag,
  type TagOwner,
  type VersionTag,
} from '../../history/tags';
import { groupBy } from '../../text/collections';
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
  /** The form that `--tag-format` or `--tag-prefix` gives. */
  requestedForm?: string;
  /** Whether the config of the released packages is also that of packages which are not released. */
  configIsShared?: boolean;
  /** The release is only committed, on the branch of its pull request. */
  forPullRequest?: boolean;
  /** For each commit of `listCommitsToOrder`: those of the others that are its ancestors. */
  ancestors: Map<string, string[]>;
}

/** The tag's name with `{version}` as its only placeholder, or else why that cannot be told. */
type TagChoice = { form: string; doubt?: undefined } | { form?: undefined; doubt: string };

const PLAIN_FORM = '{version}';

function doubtBetween(cause: string, forms: string[]): TagChoice {
  const options = [...new Set(forms)].map((form) => `--tag-format "${form}"`).join(' or ');
  return { doubt: `${cause}. Say which tag is meant with ${options}, or set release.tag in .rep132.json.` };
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

/** The commits whose order can decide the form: those of a version that has several tags, and is the newest of a form. */
export function listCommitsToOrder(tags: VersionTag[], pastReleases: VersionTag[]): string[] {
  const newestOfEachForm = [...groupBy(pastReleases, ({ form }) => form).values()].map(newestTag);
  return newestOfEachForm.flatMap((newest) => {
    const commits = new Set(tags.filter(({ version }) => version === newest?.version).map(({ commit }) => commit));
    return commits.size > 1 ? [...commits] : [];
  });
}

function isOnEarlierCommit(tag: VersionTag, than: VersionTag, { ancestors }: TagEvidence): boolean {
  return ancestors.get(than.commit)?.includes(tag.commit) ?? false;
}

/** The value of `{branch}`. On a pull request's branch, that is the branch which it goes into, as the last tag names it. */
function branchForTag(form: string, { tags, released: [owner], forPullRequest }: TagEvidence): string | undefined {
  const { branch, name = '' } = owner ?? {};
  if (branch !== undefined && (!forPullRequest || isLongLived(branch))) return branch;
  const matcher = formMatcher(form, name);
  const last = newestTag(tags.filter((tag) => tag.reached && matcher.test(tag.name)));
  return forPullRequest && last ? matcher.exec(last.name)?.[1] : undefined;
}

/** Fills `{package}` and `{branch}` into a form that an option or the config gives. */
function completeGivenForm(form: string, evidence: TagEvidence): TagChoice {
  const { released } = evidence;
  if (form.includes('{package}') && released.length > 1)
    return {
      doubt: `the tag ${form} is for one package, and there are ${released.length}. Name one: rep132 release PATH`,
    };
  const branch = form.includes('{branch}') ? branchForTag(form, evidence) : '';
  if (branch === undefined)
    return { doubt: `the tag ${form} needs the name of the release branch. Give it with --branch.` };
  return { form: fillPlaceholders(form, { package: released[0]?.name, branch }) };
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

function namesSeveralPackages(tags: PackageTag[], { released }: TagEvidence): boolean {
  const packageNames = released[0]?.siblings ?? new Set<string>();
  const named = tags.filter(({ match }) => match === 'named').map((tag) => packageInTag(tag, packageNames));
  return new Set(named).size > 1;
}

/** `1.0.0-lts` on a later commit than `1.0.0` can be this branch's release, or can mark something else. */
function findLaterTagWithSuffix(form: string, last: PackageTag, evidence: TagEvidence): VersionTag | undefined {
  return evidence.released
    .flatMap((owner) => candidateTags(evidence.tags, owner))
    .filter((tag) => tag.match === 'worded' && tag.suffix !== '' && tag.reached && tag.form !== form)
    .find((tag) => tag.version === last.version && isOnEarlierCommit(last, tag, evidence));
}

/**
 * If the last release also has another distribution's tag, as `1.0.0` and `1.0.0-foxy`, then distributions tag the same
 * versions, and a new distribution's branch may need a form of its own. An older tag of that kind says nothing. The
 * development branch keeps the form of `last`, unless only distributions have tagged its releases since then.
 */
function findDistroTagBeside(last: PackageTag, past: PackageTag[], evidence: TagEvidence): VersionTag | undefined {
  const branch = evidence.released[0]?.branch ?? '';
  const isOutdated = namesDistro(branch) && newestTag(past)?.version !== last.version;
  if (!isLongLived(branch) || !(isStableDistroBranch(branch) || isOutdated)) return undefined;
  return evidence.tags.find(
    (tag) => tag.words.some(isDistro) && tag.version === last.version && !isOnEarlierCommit(tag, last, evidence),
  );
}

/** The form that the earlier tags suggest, for a repository whose config and options give none. */
function inferForm(evidence: TagEvidence): TagChoice {
  const { tags, released, branches, forPullRequest } = evidence;
  const branch = released[0]?.branch;
  const pastReleases = withoutRepeats(released.flatMap((owner) => tagsOfPackage(tags, owner)));
  if (namesSeveralPackages(pastReleases, evidence))
    return {
      doubt:
        'each of these packages has tags of its own. Release one with "rep132 release PATH", or all under one tag with --tag-format.',
    };
  // If no version of this branch has a tag, the tags of other branches are all there is to go by.
  const hasPastRelease = pastReleases.length > 0;
  const candidates = hasPastRelease
    ? pastReleases
    : withoutRepeats(released.flatMap((owner) => candidateTags(tags, owner)));
  const [firstCandidate] = candidates;
  if (!firstCandidate) return { form: formLikeOtherPackages(evidence) ?? PLAIN_FORM };

  const namingThisBranch = candidates.filter((tag) => tagNamesBranch(tag, branch));
  const namingNoOtherBranch = candidates.filter((tag) => !tagNamesOtherBranch(tag, branch, branches));
  const best = [namingThisBranch, namingNoOtherBranch, forPullRequest ? candidates : []].find(
    (some) => some.length > 0,
  );
  if (!best)
    return doubtBetween(`the tags so far, such as ${firstCandidate.name}, belong to another branch`, [
      ...formForThisBranch(firstCandidate, branch),
      PLAIN_FORM,
      firstCandidate.form,
    ]);

  const forms = hasPastRelease ? formsOfNewestVersion(best, evidence) : distinctForms(best);
  const [form = PLAIN_FORM] = forms;
  if (forms.length > 1) return doubtBetween(`the tags so far have the forms ${forms.join(' and ')}`, forms);
  const last = newestTag(namingNoOtherBranch);
  const later = last && findLaterTagWithSuffix(form, last, evidence);
  if (later) return doubtBetween(`the last release could be ${last.name} or ${later.name}`, [form, later.form]);
  const beside = last && namingThisBranch.length === 0 && findDistroTagBeside(last, candidates, evidence);
  if (!beside) return { form };
  const cause = `other distributions have tags such as ${beside.name}, and ${branch} has none yet`;
  return doubtBetween(cause, [form, ...formForThisBranch(beside, branch)]);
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

export function chooseTag(evidence: TagEvidence): TagChoice {
  const { released, others, requestedForm, configIsShared } = evidence;
  if (requestedForm !== undefined) return completeGivenForm(requestedForm, evidence);
  const configuredForms = [...new Set(released.map(({ form }) => form))];
  if (configuredForms.length > 1)
    return doubtBetween(
      'the configs of these packages disagree on the tag',
      configuredForms.map((form) => form ?? PLAIN_FORM),
    );

  const [configured] = configuredForms;
  const choice = configured === undefined ? inferForm(evidence) : completeGivenForm(configured, evidence);
  if (choice.form === undefined || others.length === 0) return choice;
  // A release of only some packages may not take the tag of the whole repository.
  const isForPart =
    configured === undefined
      ? isFormOfReleasedOnly(choice.form, evidence)
      : !configIsShared || configured.includes('{package}');
  if (isForPart) return choice;
  return doubtBetween(
    `a tag of the form ${configured ?? choice.form} stands for the whole repository, and this release leaves out ${plural(others.length, 'package')}`,
    [released.length === 1 ? '{package}-{version}' : 'NAME-{version}'],
  );
}
