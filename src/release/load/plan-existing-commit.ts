/** Plans the rest of a release whose commit exists: after a pull request, or after a push that failed. */
import { versionKey } from '../../changelog/version';
import { isAncestor, listFirstParents, resolveCommit } from '../../git/commits';
import { fetchObject } from '../../git/remote';
import { shortId } from '../../history/commits';
import { unlistedCommits } from '../../history/ledger';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
import { stampedVersions } from '../../history/releases';
import { tagsOfPackage } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { listedBeyond } from '../choose-commit';
import { commonVersion, NO_VERSION } from '../choose-version';
import type { ReleasePlan } from '../plan';
import { remoteTag, tagsAtHand, type ReleaseSnapshot } from '../state';
import { hadMarkers, nameUnlisted, pathsOf, requireSound, requireUpToDate } from './gate';
import { nextTag, taggingOf } from './next-tag';
import type { ReleaseChoices } from './plan-new-commit';
import { requireMerged } from './release-branch';
import { ReleaseFiles } from './release-commit';

function isStamped({ manifest, layout }: EditablePackage): boolean {
  return manifest.version !== NO_VERSION && stampedVersions(layout).has(versionKey(manifest.version));
}

/** The version that package.xml and a stamped section agree on, if any do. */
export function stampedVersion(packages: EditablePackage[]): string | undefined {
  const stamped = packages.filter(isStamped);
  return stamped.length > 0 ? commonVersion(stamped) : undefined;
}

/** Whether the remote's tag is this release. It throws if the name is taken by another. */
function isPushed(snapshot: ReleaseSnapshot, files: ReleaseFiles, name: string): boolean {
  const found = remoteTag(snapshot, name);
  if (!found) return false;
  const { root, head } = snapshot.checkout;
  const { tag, remote } = found;
  const isOurs =
    fetchObject(root, remote, `refs/tags/${name}`, tag.commit) &&
    (isAncestor(root, tag.commit, head) || files.holds(tag.commit));
  if (isOurs) return true;
  throw new InputError(
    `the remote has a tag ${name} that is not on this branch, or this clone is too shallow to show it. Fetch all history, and if the tag is another branch's, release a higher version.`,
  );
}

export interface Finishing extends ReleaseChoices {
  version: string;
  /** The tag's name, where an earlier run has settled it. */
  tagName?: string;
  /** For `--finish`: the commit has to be merged, and no branch is pushed. */
  afterReview: boolean;
  branch?: string;
}

export async function planFinish(
  snapshot: ReleaseSnapshot,
  options: Finishing,
  reporter: Reporter,
): Promise<ReleasePlan> {
  const { repository, destination, checkout } = snapshot;
  const { root, head } = checkout;
  const { version, afterReview } = options;
  const packages = snapshot.packages.filter(({ manifest }) => manifest.version === version);
  const ownTags = packages.flatMap((own) =>
    tagsOfPackage(snapshot.tags, repository.loadTagOwner(own, snapshot.branch)),
  );
  const choice = options.tagName === undefined ? nextTag(snapshot, version, options) : undefined;
  const tag = options.tagName ?? choice?.name ?? '';
  const last = ownTags.find((each) => each.version !== versionKey(version));
  const files = new ReleaseFiles(repository, packages, version);
  const done = { version, tag, changes: [] };
  if (isPushed(snapshot, files, tag)) return { ...done, summary: `${tag} is released already.` };

  // A tag that a review, a rebase or a squash left behind was never pushed, so it can move.
  const existing = resolveCommit(root, `refs/tags/${tag}`);
  const kept =
    existing !== undefined && isAncestor(root, existing, head) && files.holds(existing) ? existing : undefined;
  if (kept && !destination)
    return {
      ...done,
      summary: `${tag} is committed and tagged already. Push the branch and the tag, then run bloom-release.`,
    };
  if (existing !== undefined && !kept && snapshot.remotes.length === 0)
    throw new InputError(`the tag ${tag} exists, and does not hold this release. Delete it if it was never pushed.`);
  requireSound(repository, packages, packages, pathsOf(repository, packages), version, reporter);
  const landing = await files.landing(head);
  if (afterReview) requireMerged(snapshot, landing, version, options.branch, last);
  else requireUpToDate(snapshot);

  const accounts = packages.map((own) => loadLedgerRequest(repository, own, options.exclude));
  const tags = tagsAtHand(snapshot);
  const ledgersAt = (commit: string): Promise<Ledgers> =>
    readLedgers(repository, accounts, { head: commit, tags, releasing: version }, reporter);
  let read = await ledgersAt(head);
  let commit = kept && (!afterReview || kept === landing.id) ? kept : await files.reviewed(landing);
  const beyond = listedBeyond(read.graph, read.ledgers, commit).map(({ id }) => id);
  if (beyond.length > 0) {
    const { graph } = read;
    const hasAll = (each: string): boolean => [landing.id, ...beyond].every((id) => graph.isAncestor(id, each));
    commit =
      listFirstParents(root, head)
        .filter((each) => graph.reached.has(each))
        .findLast(hasAll) ?? head;
    if (afterReview) requireMerged(snapshot, graph.find(commit) ?? landing, version, options.branch, last);
  }
  if (commit !== head) read = await ledgersAt(commit);
  // The run that made the tag has named its commits.
  if (commit !== kept || options.tagName === undefined) {
    const advice = `Add them to the section of ${version}, and ${afterReview ? 'merge' : 'commit'} that.`;
    nameUnlisted(
      unlistedCommits(read.graph, read.ledgers),
      read,
      { version, stops: hadMarkers(read) && !options.nonInteractive, advice },
      reporter,
    );
  }

  return {
    ...done,
    tagging:
      commit === kept
        ? undefined
        : {
            ...taggingOf(snapshot, snapshot.tags.find(({ name }) => name === tag) ?? choice?.model ?? last, options),
            commit,
          },
    push: destination,
    headline: `Release ${version} of ${plural(packages.length, 'package')} at ${shortId(commit)}`,
    summary: destination
      ? `Released ${tag} at ${shortId(commit)}. The next step is bloom-release.`
      : `Tagged ${shortId(commit)} as ${tag}. Push the tag, then run bloom-release.`,
  };
}
