/** The name and the kind of the tag that a release gets. */
import { requirePlaceholders } from '../../config/schema';
import { isAncestor, resolveCommit } from '../../git/commits';
import { readFlagSetting } from '../../git/config';
import { isSignedTag, isValidTagName } from '../../git/refs';
import { fetchObject } from '../../git/remote';
import type { TagKind } from '../../git/write';
import { InputError, RunError, unlessError } from '../../text/errors';
import { quote } from '../../text/strings';
import { packagesOtherThan } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';
import { chooseTag, fillIn, type TagChoice } from '../choose-tag';
import type { ReleasePlan } from '../plan';
import { remoteTag, type ReleaseSnapshot } from '../state';

export interface TagNameOptions {
  /** What stands before the version. Default: as in the last tag. */
  tagPrefix?: string;
  /** The whole form, with `{version}`, `{package}` and `{branch}`. */
  tagFormat?: string;
  /** Default: as the last tag is, or signed if git is set so. */
  tagKind?: TagKind;
}

export function askedForm({ tagPrefix, tagFormat }: TagNameOptions): string | undefined {
  if (tagFormat === undefined) return tagPrefix === undefined ? undefined : `${tagPrefix}{version}`;
  if (tagFormat.split('{version}').length === 2)
    return requirePlaceholders(tagFormat, '--tag-format', ['version', 'package', 'branch']);
  throw new RunError(`${quote(tagFormat)} needs one {version}. Write --tag-format "{version}-jazzy".`);
}

type TagScope = Pick<ReleaseSnapshot, 'repository' | 'packages' | 'branch' | 'tags'> &
  Partial<Pick<ReleaseSnapshot, 'remotes' | 'mayLackTags'>>;

export function nextTag(
  scope: TagScope,
  version: string,
  options: TagNameOptions,
  onTopic = false,
): TagChoice & { name: string } {
  const { repository, packages, branch, tags, remotes = [] } = scope;
  const { root, loadConfig: configOf } = repository;
  const configs = new Set(packages.map(({ files }) => configOf(files).file));
  const others = packagesOtherThan(packages, repository.loadPackages());
  const released = packages.map((own) => repository.loadTagOwner(own, branch));
  const asked = askedForm(options);
  if (scope.mayLackTags && tags.length === 0 && (asked ?? released[0]?.form) === undefined)
    throw new InputError(
      'this clone is shallow and has no tags, so the form of the tag is unknown. Fetch them, or give --tag-format.',
    );
  const choice = chooseTag(
    {
      tags,
      released,
      others: others.map((own) =>
        repository.loadTagOwner(
          { ...own, layout: unlessError(loadPackage(own.files).readChangelog())?.layout },
          branch,
        ),
      ),
      branches: new Set([
        ...repository.readRefs().branches.map(({ name }) => name),
        ...remotes.flatMap(({ branches }) => [...branches.keys()]),
      ]),
      isAncestor: (commit, of) => isAncestor(root, commit, of),
      asked,
      configIsShared: others.some(({ files }) => configs.has(configOf(files).file)),
    },
    onTopic,
  );
  const name = fillIn(choice.form, { version });
  if (isValidTagName(root, name)) return { ...choice, name };
  throw new RunError(`git allows no tag named ${quote(name)}. Choose another --tag-prefix or --tag-format.`);
}

export function requireNoTag(root: string, tag: string): void {
  if (resolveCommit(root, `refs/tags/${tag}`))
    throw new InputError(`the tag ${tag} exists already. Choose another version with --bump or --version.`);
}

/** A tag like the last one, unless git's settings or an option ask for more. */
export function taggingOf(
  snapshot: ReleaseSnapshot,
  model: TagChoice['model'],
  { tagKind }: TagNameOptions,
): NonNullable<ReleasePlan['tagging']> {
  const { root } = snapshot.repository;
  const isSet = (name: string): boolean => readFlagSetting(root, name);
  if (tagKind) return { kind: tagKind, overridesConfig: true };
  if (isSet('tag.gpgSign')) return { kind: 'signed' };
  if (!model?.object) return { kind: 'lightweight' };
  const { remote } = remoteTag(snapshot, model.name) ?? {};
  if (remote) fetchObject(root, remote, `refs/tags/${model.name}`, model.object);
  const signed = isSignedTag(root, model.object);
  return { kind: signed || isSet('tag.forceSignAnnotated') ? 'signed' : 'annotated' };
}
