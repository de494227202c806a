/** The name of the next tag. Where the evidence allows two, it stops and names the option that settles it. */
import { newestFirst } from '../changelog/version';
import { isDistro, isLongLived, namesBranch } from '../history/branches';
import {
  candidateTags,
  formMatcher,
  tagForm,
  packageInTag,
  tagsOfPackage,
  type PackageTag,
  type TagOwner,
  type VersionTag,
} from '../history/tags';
import { groupBy } from '../text/collections';
import { InputError } from '../text/errors';
import { plural } from '../text/strings';

export interface TagEvidence {
  /** Those of the clone and of its remote. */
  tags: VersionTag[];
  /** The packages that are released, and the other ones of the repository. */
  released: TagOwner[];
  others: TagOwner[];
  /** The names of all branches. */
  branches: ReadonlySet<string>;
  isAncestor(commit: string, of: string): boolean;
  /** The form that an option gives. */
  asked?: string;
  /** Whether the config that gives a form is also that of packages which are not released. */
  configIsShared?: boolean;
}

export interface TagChoice {
  /** With `{version}` as its only placeholder. */
  form: string;
  /** The last tag of that form, if there is one. */
  model: VersionTag | undefined;
}

function undecided(cause: string, example: string): never {
  throw new InputError(
    `${cause}. Say which tag is meant with --tag-format "${example}", or set release.tag in .rep132.json.`,
  );
}

export function fillIn(text: string, values: Record<string, string | undefined>): string {
  return text.replace(/\{(\w+)\}/g, (whole, word: string) => values[word] ?? whole);
}

/** On a topic branch `{branch}` is the branch that it will be merged into, which the last tag names. */
function branchFor(form: string, { tags, released: [owner] }: TagEvidence, onTopic: boolean): string | undefined {
  const { branch, name = '' } = owner ?? {};
  if (branch !== undefined && (!onTopic || isLongLived(branch))) return branch;
  const matcher = formMatcher(form, name);
  const last = tags.filter((tag) => tag.reached && matcher.test(tag.name)).sort(newestFirst)[0];
  return onTopic && last ? matcher.exec(last.name)?.[1] : undefined;
}

function givenForm(form: string, evidence: TagEvidence, onTopic: boolean): string {
  const { released } = evidence;
  if (form.includes('{package}') && released.length > 1)
    throw new InputError(
      `the tag ${form} is for one package, and there are ${released.length}. Name one: rep132 release PATH`,
    );
  const branch = form.includes('{branch}') ? branchFor(form, evidence, onTopic) : '';
  if (branch === undefined)
    throw new InputError(`the tag ${form} needs the branch that releases are made from. Name it with --branch.`);
  return fillIn(form, { package: released[0]?.name, branch });
}

/** Whether a tag's word says that it was made on some other branch. */
function isOfOtherBranch({ words }: VersionTag, branch: string | undefined, branches: ReadonlySet<string>): boolean {
  const onDistro = !!branch?.split(/[-_/]/).some(isDistro);
  const isOther = (word: string): boolean =>
    (isDistro(word) && onDistro) ||
    [...branches].some((each) => (isDistro(word) || isLongLived(each)) && namesBranch(word, each));
  return !words.some((word) => namesBranch(word, branch)) && words.some(isOther);
}

/** The forms of the newest release among `tags`. Of two tags for one version, the later commit's wins. */
function newestForms(tags: PackageTag[], { isAncestor }: TagEvidence): string[] {
  const [newest] = [...tags].sort(newestFirst);
  const same = tags.filter(({ version }) => version === newest?.version);
  const last = same.filter(
    (tag) => !same.some(({ commit }) => commit !== tag.commit && isAncestor(tag.commit, commit)),
  );
  return [...new Set(last.map(tagForm))];
}

/** For the first release of a package among others that each have tags of their own, in one form. */
function formOfSiblings({ tags, released: [owner, second] }: TagEvidence): string | undefined {
  if (!owner || second) return undefined;
  const forms = new Set(
    tags.flatMap((tag) => {
      const name = packageInTag(tag, owner.siblings);
      if (name === undefined) return [];
      const dashed = (text: string): string => text.replaceAll('_', '-');
      return tagForm(tag).includes(name)
        ? tagForm(tag).replace(name, owner.name)
        : tagForm(tag).replace(dashed(name), dashed(owner.name));
    }),
  );
  return forms.size === 1 ? [...forms][0] : undefined;
}

function inferredForm(evidence: TagEvidence, onTopic: boolean): string {
  const { tags, released, branches } = evidence;
  const branch = released[0]?.branch;
  const unique = (all: PackageTag[]): PackageTag[] => [...new Map(all.map((tag) => [tag.name, tag])).values()];
  const own = unique(released.flatMap((owner) => tagsOfPackage(tags, owner)));
  const named = groupBy(
    own.filter(({ match: claim }) => claim === 'named'),
    (tag) => packageInTag(tag, released[0]?.siblings ?? new Set()),
  );
  if (named.size > 1)
    throw new InputError(
      'each of these packages has tags of its own. Release one with "rep132 release PATH", or all under one tag with --tag-format.',
    );
  // Without a tag for a version of this branch, those of other branches are all there is to go by.
  const candidates = own.length > 0 ? own : unique(released.flatMap((owner) => candidateTags(tags, owner)));
  if (candidates.length === 0) return formOfSiblings(evidence) ?? '{version}';

  const ofBranch = candidates.filter(({ words }) => words.some((word) => namesBranch(word, branch)));
  const free = candidates.filter((tag) => !isOfOtherBranch(tag, branch, branches));
  const [newest] = [...free].sort(newestFirst);
  const likely = ofBranch.length > 0 ? ofBranch : free;
  const pool = likely.length === 0 && onTopic ? candidates : likely;
  const forms = own.length > 0 ? newestForms(pool, evidence) : [...new Set(pool.map(tagForm))];
  const [form] = forms;
  const example = (other: VersionTag | undefined): string =>
    other && branch && isLongLived(branch)
      ? tagForm(other).replace(other.words.find(isDistro) ?? '\0', branch)
      : '{version}';
  if (form === undefined)
    return undecided(`the tags so far, such as ${candidates[0]?.name}, are another branch's`, example(candidates[0]));
  if (forms.length > 1) return undecided(`the tags so far have the forms ${forms.join(' and ')}`, form);

  // 1.0.0-lts after 1.0.0 can be this branch's release, or mark something else.
  const isLater = ({ commit }: VersionTag): boolean =>
    !!newest && commit !== newest.commit && evidence.isAncestor(newest.commit, commit);
  const rival = released
    .flatMap((owner) => candidateTags(tags, owner))
    .find(
      (tag) =>
        tag.match === 'worded' &&
        tag.suffix &&
        tag.reached &&
        tag.version === newest?.version &&
        tagForm(tag) !== form &&
        isLater(tag),
    );
  if (rival) return undecided(`the last release is ${newest?.name} or ${rival.name}`, tagForm(rival));

  // Where distributions have tags of their own, a new one does not take those of the branch that it came from.
  const ofDistros = tags.filter(({ words }) => words.some(isDistro));
  const isUsual = ofDistros.length * 2 > tags.length || ofDistros.some(({ version }) => version === newest?.version);
  if (
    ofBranch.length === 0 &&
    isUsual &&
    branch?.split(/[-_/]/).some((word) => isDistro(word) && word !== 'rolling') &&
    isLongLived(branch)
  )
    return undecided(
      `other distributions have tags such as ${ofDistros[0]?.name}, and ${branch} has none yet`,
      example(ofDistros[0]),
    );
  return form;
}

/** Refuses a form that stands for the whole repository, for a release of only a part. */
function requireOwnForm(form: string, { tags, released, others }: TagEvidence): void {
  const [sample] = tags.filter((tag) => tagForm(tag) === form);
  const names = new Set(released.map(({ name }) => name));
  const isTheirs = others.some((owner) =>
    tagsOfPackage(tags, owner).some((tag) => tagForm(tag) === form && owner.stamped.has(tag.version)),
  );
  const isOurs = sample
    ? packageInTag(sample, names) !== undefined || sample.words.some((word) => !isDistro(word))
    : form !== '{version}';
  if (isOurs && !isTheirs) return;
  undecided(
    `${form} is the tag of the whole repository, and this release leaves out ${plural(others.length, 'package')}`,
    released.length === 1 ? '{package}-{version}' : 'NAME-{version}',
  );
}

/** `onTopic` is for a release that is only committed, on the branch of its pull request. */
export function chooseTag(evidence: TagEvidence, onTopic = false): TagChoice {
  const { tags, released, others, asked, configIsShared } = evidence;
  const [configured, ...more] = new Set(released.map(({ form }) => form));
  if (asked === undefined && more.length > 0)
    undecided('the configs of these packages disagree on the tag', configured ?? '{version}');
  const given = asked ?? configured;
  const form = given === undefined ? inferredForm(evidence, onTopic) : givenForm(given, evidence, onTopic);
  if (others.length > 0 && asked === undefined) {
    if (configured === undefined) requireOwnForm(form, evidence);
    else if (configIsShared && !configured.includes('{package}'))
      undecided(
        `${configured} is the tag of the whole repository, and this release leaves out ${plural(others.length, 'package')}`,
        '{package}-{version}',
      );
  }
  const earlier = released.flatMap((owner) => tagsOfPackage(tags, owner)).sort(newestFirst);
  const sameForm = (all: VersionTag[]): VersionTag | undefined =>
    all.filter((tag) => tagForm(tag) === form).sort(newestFirst)[0];
  return { form, model: sameForm(earlier) ?? sameForm(tags) ?? earlier[0] };
}
