/** Tells a new release from one that only has to be finished, and plans whichever it is. */
import { compareVersions, versionKey } from '../../changelog/version';
import { resolveCommit } from '../../git/commits';
import { tagsOfPackage } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { tryOrUndefined } from '../../text/errors';
import type { ReleasePlan } from '../plan';
import { remoteTag, type ReleaseSnapshot } from '../state';
import { planFinish, stampedVersion } from './plan-existing-commit';
import { committedSummary, planRelease, type ReleaseChoices } from './plan-new-commit';

export interface RouteChoices extends ReleaseChoices {
  /** After the pull request of a release is merged: tag its commit, and push the tag. */
  finish?: boolean;
  /** The branch that releases are made from. */
  branch?: string;
}

/** The release that is committed and not published, unless it is the next one that is wanted. */
export function waitingRelease(
  snapshot: Pick<ReleaseSnapshot, 'repository' | 'packages' | 'unpushed' | 'remotes' | 'branch' | 'tags'>,
  choices: RouteChoices,
): { version: string; tag?: string } | undefined {
  const { repository, packages, unpushed, remotes, branch } = snapshot;
  const hasPending = packages.some(({ layout }) => layout?.pending.length);
  const isAt = (version: string): boolean =>
    (choices.version ?? version) === version && packages.every(({ manifest }) => manifest.version === version);
  if (unpushed && isAt(unpushed.version)) {
    // It can have been pushed by other means. New entries then mean the next release.
    const surelyWaits = remotes.length > 0 && !remoteTag(snapshot, unpushed.tag);
    if (surelyWaits || (!hasPending && !choices.generate)) return unpushed;
  }

  const version = tryOrUndefined(() => stampedVersion(packages));
  if (version === undefined || !isAt(version) || hasPending || choices.bump || choices.generate) return undefined;
  const tags = packages.flatMap((own) => tagsOfPackage(snapshot.tags, repository.loadTagOwner(own, branch)));
  const isOut = tags.some(
    (tag) => tag.version === versionKey(version) && (remotes.length === 0 || remoteTag(snapshot, tag.name)),
  );
  const earlier = [...tags, ...packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading) ?? [])];
  // The first version of a changelog can be older than the repository, and so have no tag.
  const followsOne = earlier.some((each) => compareVersions(each.version, version) < 0);
  return !isOut && (followsOne || choices.version !== undefined) ? { version } : undefined;
}

export async function planOf(
  snapshot: ReleaseSnapshot,
  choices: RouteChoices,
  reporter: Reporter,
): Promise<ReleasePlan> {
  if (choices.finish) {
    const version = stampedVersion(snapshot.packages);
    if (version !== undefined) return planFinish(snapshot, { ...choices, version, afterReview: true }, reporter);
    return {
      changes: [],
      summary: 'No changelog has a stamped section for the version in package.xml, so there is nothing to tag.',
    };
  }
  const waiting = waitingRelease(snapshot, choices);
  if (!waiting) return planRelease(snapshot, choices, reporter);

  const { version, tag } = waiting;
  if (choices.tag === false) {
    const untag =
      tag !== undefined && !remoteTag(snapshot, tag) && !!resolveCommit(snapshot.checkout.root, `refs/tags/${tag}`);
    return {
      version,
      tag,
      changes: [],
      untag,
      headline: `Leave ${version} to a pull request`,
      summary: committedSummary(version),
    };
  }
  const plan = await planFinish(snapshot, { ...choices, version, tagName: tag, afterReview: false }, reporter);
  if (plan.push ?? plan.tagging) reporter.note(`Resuming ${version}, which is committed but not pushed.`);
  return plan;
}
