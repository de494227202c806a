/** Chooses whether a tag is made, and whether it is lightweight, annotated or signed. */
import { newestFirst } from '../../changelog/version';
import type { NewTag, TagKind } from '../../git/write-commands';
import type { VersionTag } from '../../history/tags';
import type { CommitFacts, VersionFacts } from '../facts';
import { findCloneTag } from '../tags';

/** The tag whose kind the new one gets: the last of the same form, or else the packages' last tag. */
export function findTagToFollow({ tag, version, tags, packageTags }: VersionFacts): VersionTag | undefined {
  const newest = (some: VersionTag[]): VersionTag | undefined =>
    some.filter(({ name }) => name !== tag).sort(newestFirst)[0];
  const hasSameForm = ({ form }: VersionTag): boolean => form.replace('{version}', version) === tag;
  return newest(packageTags.filter(hasSameForm)) ?? newest(tags.filter(hasSameForm)) ?? newest(packageTags);
}

/** The kind that follows a tag of the kind `earlier`, unless git's settings ask for a signature. */
export function kindAfter(earlier: TagKind | undefined, { signsAll, signsAnnotated }: CommitFacts['signing']): TagKind {
  return signsAll || (signsAnnotated && earlier === 'annotated') ? 'signed' : (earlier ?? 'lightweight');
}

/** The tag to make, or `undefined` if the clone's own tag is right. */
export function chooseNewTag(facts: CommitFacts): NewTag | undefined {
  const { request, existing, signing } = facts;
  const commit = existing?.commit;
  if (request.tagKind) return { kind: request.tagKind, overridesConfig: true, commit };
  if (existing && findCloneTag(facts, facts.tag)?.commit === commit) return undefined;
  const kind = kindAfter(signing.previous, signing);
  return { kind: kind === 'signed' || !signing.own ? kind : kindAfter(signing.own, signing), commit };
}
