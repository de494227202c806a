/** Collects the evidence for the name and the kind of a release's tag. */
import { isAncestor } from '../../git/commits';
import { readFlagSetting } from '../../git/config';
import { isSignedTag, isValidTagName } from '../../git/refs';
import { fetchObject } from '../../git/remote';
import type { NewTag } from '../../git/write';
import { releaseKey, type VersionTag } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { InputError, RunError, unlessError } from '../../text/errors';
import { quote } from '../../text/strings';
import { packagesOtherThan } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';
import { chooseTag } from '../choose/tag';
import { fillPlaceholders, requestedTagForm, type TagNameOptions } from '../request';
import { findRemoteTag, type RepositoryState } from '../state';

export interface NextTag {
  name: string;
  /** The new tag is signed or annotated if this one is. */
  previous: VersionTag | undefined;
}

export function findTagName(
  state: RepositoryState,
  version: string,
  options: TagNameOptions,
  forPullRequest = false,
): NextTag {
  const { repository, packages, branch, tags, remotes } = state;
  const { root, loadConfig } = repository;
  const released = packages.map((pkg) => repository.loadTagOwner(pkg, branch));
  const requestedForm = requestedTagForm(options);
  if (state.mayLackTags && tags.length === 0 && (requestedForm ?? released[0]?.form) === undefined)
    throw new InputError(
      'this clone is shallow and has no tags, so the form of the tag is unknown. Fetch them, or give --tag-format.',
    );

  const others = packagesOtherThan(packages, repository.loadPackages()).filter(
    ({ files }) => !loadConfig(files).ignored,
  );
  const configFiles = new Set(packages.map(({ files }) => loadConfig(files).file));
  const { form, previous } = chooseTag(
    {
      tags,
      released,
      others: others.map((pkg) => {
        const layout = unlessError(loadPackage(pkg.files).readChangelog())?.layout;
        return repository.loadTagOwner({ ...pkg, layout }, branch);
      }),
      branches: new Set([
        ...repository.readRefs().branches.map(({ name }) => name),
        ...remotes.flatMap(({ branches }) => [...branches.keys()]),
      ]),
      isAncestor: (commit, descendant) => isAncestor(root, commit, descendant),
      requestedForm,
      configIsShared: others.some(({ files }) => configFiles.has(loadConfig(files).file)),
    },
    forPullRequest,
  );
  const name = fillPlaceholders(form, { version });
  if (isValidTagName(root, name)) return { name, previous };
  const isFromConfig = requestedForm === undefined;
  throw new RunError(
    `git does not allow the tag name ${quote(name)}. ${isFromConfig ? 'Correct "release.tag" in this file.' : 'Choose another --tag-prefix or --tag-format.'}`,
    { file: isFromConfig ? [...configFiles][0] : undefined },
  );
}

/** The kind of the previous tag, unless an option or git's settings ask for another. It may fetch that tag to see its signature. */
export function fetchTagKind(
  state: RepositoryState,
  previous: VersionTag | undefined,
  { tagKind }: TagNameOptions,
): NewTag {
  const { root } = state.repository;
  if (tagKind) return { kind: tagKind, overridesConfig: true };
  const config = state.repository.readGitConfig();
  if (readFlagSetting(root, 'tag.gpgSign', config)) return { kind: 'signed' };
  if (!previous) return { kind: 'lightweight' };
  // A tag can be signed afterwards, and "git pull" does not replace the copy that the clone has.
  const published = findRemoteTag(state, previous.name);
  const tagObject = published?.tag.object ?? previous.object;
  if (!tagObject) return { kind: 'lightweight' };
  if (published) fetchObject(root, published.remote, `refs/tags/${previous.name}`, tagObject);
  const isSigned = isSignedTag(root, tagObject) || readFlagSetting(root, 'tag.forceSignAnnotated', config);
  return { kind: isSigned ? 'signed' : 'annotated' };
}

/** Whether a tag of the clone is known never to have reached the remote. */
export function isOnlyInClone(state: RepositoryState, name: string): boolean {
  if (state.remotes.length > 0) return !findRemoteTag(state, name);
  return state.unpushed?.tag === name;
}

/** A release pushes only its own tag. After two releases with `--no-push`, that leaves the first tag behind. */
export function warnOfUnpushedPreviousTag(
  state: RepositoryState,
  previous: VersionTag[],
  remote: string,
  reporter: Reporter,
): void {
  const [tag] = previous;
  if (!tag || !previous.every(({ name }) => isOnlyInClone(state, name))) return;
  reporter.warn(undefined, {
    message: `the tag ${tag.name} of the previous release is only in this clone. To publish it too, run "git push ${remote} ${tag.name}" after this release.`,
  });
}

/** Refuses a name that the clone or the remote has a tag of. */
export function requireTagIsFree(state: RepositoryState, name: string, version: string): void {
  const isInClone = state.repository.readRefs().tags.some((tag) => tag.name === name);
  const remoteTag = findRemoteTag(state, name);
  if (!isInClone && !remoteTag) return;
  if (isOnlyInClone(state, name))
    throw new InputError(
      `the tag ${name} exists already, but only in this clone: it was never pushed. To release ${version} again, delete it with "git tag -d ${name}".`,
    );
  const otherVersion = version.endsWith('.0')
    ? 'choose another version with --version'
    : 'start a new series with --bump minor';
  if (remoteTag) {
    const place = state.repository.readRemoteUrls().has(remoteTag.remote.address)
      ? `"${remoteTag.remote.address}"`
      : 'the remote';
    const tip = remoteTag.remote.branches.get(state.branch ?? '');
    const isInHead = (commit: string): boolean => isAncestor(state.repository.root, commit, 'HEAD');
    const cannotBePulled = tip !== undefined && isInHead(tip) && !isInHead(remoteTag.tag.commit);
    const advice = cannotBePulled
      ? `It belongs to another branch, or a force push removed its commit. So ${otherVersion}.`
      : `Pull first. If the tag belongs to another branch, ${otherVersion}.`;
    throw new InputError(`the tag ${name} exists already on ${place}. ${advice}`);
  }
  throw new InputError(
    `the tag ${name} exists already. If it belongs to another branch, ${otherVersion}. If it was never pushed, delete it with "git tag -d ${name}".`,
  );
}

/** A second tag of a published version, on another commit, would give the next tag its form. */
function requireNoUnpushedSecondTag(state: RepositoryState, reliedOn: VersionTag[]): void {
  const published = reliedOn.filter(({ name }) => findRemoteTag(state, name));
  for (const tag of reliedOn.filter((each) => !published.includes(each))) {
    const first = published.find((each) => releaseKey(each) === releaseKey(tag) && each.commit !== tag.commit);
    if (!first) continue;
    throw new InputError(
      `the remote has ${tag.version} as the tag ${first.name}, and only this clone has the tag ${tag.name}, on another commit. If that is a mistake, delete it with "git tag -d ${tag.name}". If not, push it. Then run this again.`,
    );
  }
}

/** The ledger starts at the last release's tag, so a tag that differs from the published one could hide commits. */
export function requireTagsMatchRemote(state: RepositoryState, reliedOn: VersionTag[]): void {
  requireNoUnpushedSecondTag(state, reliedOn);
  for (const { name, commit } of reliedOn) {
    const published = findRemoteTag(state, name);
    if (!published || published.tag.commit === commit) continue;
    const { address } = published.remote;
    const remote = state.repository.readRemoteUrls().has(address) ? address : 'REMOTE';
    throw new InputError(
      `the tag ${name} in this clone is on another commit than on the remote, so it is unclear what that release holds. Get the remote's tag with "git fetch --force ${remote} tag ${name}", then run this again.`,
    );
  }
}
