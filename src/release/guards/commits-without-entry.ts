import { shortId } from '../../history/commits';
import { describeCommits, describeFirstCommits } from '../../history/messages';
import { TOO_SHALLOW } from '../../history/shallow';
import { plural } from '../../text/strings';
import { isMeantToLackChangelog, usesGenerate } from '../entries';
import type { CommitFacts, Entries, VersionFacts } from '../facts';
import { findReleaseSection } from '../stamp';
import { findCloneTag } from '../tags';
import { ALL_ROUTES, cannotRun, note, stop, warn, type Guard } from './guard';

type Facts = VersionFacts & Pick<CommitFacts, 'existing'>;

function findConfiguredSeverity({ packages }: Facts): string | undefined {
  return packages.every(isMeantToLackChangelog) ? 'off' : packages[0]?.config.settings['commit-unlisted'];
}

/** The commits with no entry that the user is not known to have seen. It is `undefined` if none can stop the release. */
function listOverlooked(
  facts: Facts,
  { unlisted, hadMarkers, addedByReleaseCommit }: Entries,
): Entries['unlisted'] | undefined {
  const { request, route, existing } = facts;
  const needingEntry = unlisted.filter(({ needsEntry }) => needsEntry);
  const severity = findConfiguredSeverity(facts);
  if (request.nonInteractive || (severity ? severity !== 'error' : !usesGenerate(facts))) return undefined;
  if (severity) return needingEntry;
  const ownTag = route.kind === 'resume' ? findCloneTag(facts, facts.tag) : undefined;
  // If an earlier run made the tag, the user agreed then to the commits that it had.
  if (ownTag && (route.unpushedTag !== undefined || addedByReleaseCommit || !hadMarkers))
    return ownTag.commit === existing?.commit
      ? undefined
      : needingEntry.filter(({ isInEarlierTag }) => !isInEarlierTag);
  // No marker shows what `release --generate` has offered, so an entry that was reworded looks like a missing one.
  return addedByReleaseCommit ? undefined : needingEntry;
}

function describeAdding({ route, packages, version }: Facts): string {
  if (route.kind !== 'new')
    return `Add them to the section of ${version}, and ${route.kind === 'finish' ? 'merge' : 'commit'} that.`;
  const isStamped = packages.some(({ layout }) => findReleaseSection(layout, version));
  return isStamped
    ? `Add them to the section of ${version}, and commit.`
    : 'Run "rep132 generate" and commit, or add --generate.';
}

export const commitsWithoutEntry: Guard<Facts> = {
  id: 'commits-without-entry',
  routes: ALL_ROUTES,
  help: 'Commits have no entry. That stops a team that uses `generate`, and is a warning for others. Add `--generate`, or [write the entries into the dated section](#a-commit-in-the-tag-has-no-entry). `-y` releases without them. If you write your own entries, [turn `commit-unlisted` off](verifying.md#commits-with-no-entry).',
  check(facts) {
    const { request, route, entries, version } = facts;
    const severity = findConfiguredSeverity(facts);
    if (!entries || severity === 'off' || (route.kind === 'new' && request.generate)) return [];
    const overlooked = listOverlooked(facts, entries);
    if (overlooked && !entries.isComplete)
      return cannotRun(`${TOO_SHALLOW} Or add -y, to release without looking for commits that have no entry.`);
    const ofShallowClone = entries.isComplete
      ? []
      : warn(`this clone is shallow, so older commits of ${version} were not checked for missing entries.`);
    if (entries.unlisted.length === 0) return ofShallowClone;

    if (severity === 'info') return note(`${version} has ${plural(entries.unlisted.length, 'commit')} with no entry.`);
    const commits = entries.unlisted.map(({ commit }) => commit);
    const stamping = entries.unlisted.find(({ isReleaseCommit }) => isReleaseCommit)?.commit;
    const list = [
      `${plural(commits.length, 'commit')} with no entry:`,
      usesGenerate(facts) ? describeCommits(commits) : describeFirstCommits(commits),
      ...(stamping
        ? [
            `${shortId(stamping.id)} is the release commit. It has other changes too, as after a squash. Your entries may cover those already.`,
          ]
        : []),
    ].join('\n');
    if (overlooked?.length)
      return stop(
        `nothing was released, since ${version} would have ${list}\n${describeAdding(facts)} Or add -y, to release without those entries.`,
      );
    const canBeFollowed = route.kind !== 'new' && (request.canAsk || (request.dryRun && !request.nonInteractive));
    const advice = canBeFollowed ? `\n${describeAdding(facts)} Or go on, to release without those entries.` : '';
    return [...ofShallowClone, ...warn(`${version} has ${list}${advice}`)];
  },
  wrong: {
    'warning: 1.0.1 has 1 commit': { entries: { unlisted: [{}] } },
    'or add --generate': { entries: { unlisted: [{}], hadMarkers: true } },
    'and merge that. Or add -y': {
      route: { kind: 'finish' },
      entries: { unlisted: [{}] },
      otherPackages: [{ hasMarkers: true }],
    },
    'warning: 1.0.1 has': {
      route: { kind: 'finish' },
      entries: { unlisted: [{}], hadMarkers: true, addedByReleaseCommit: true },
    },
    'without looking': { entries: { isComplete: false, hadMarkers: true } },
    'error: nothing was released': {
      entries: { unlisted: [{}] },
      packages: [{ config: { settings: { 'commit-unlisted': 'error' } } }],
    },
    'note: 1.0.1 has': {
      entries: { unlisted: [{}] },
      packages: [{ config: { settings: { 'commit-unlisted': 'info' } } }],
    },
  },
  right: [
    {
      entries: { unlisted: [{}], hadMarkers: true },
      packages: [{ config: { settings: { 'commit-unlisted': 'off' } } }],
    },
    {
      entries: { unlisted: [{}] },
      packages: [{ layout: undefined, config: { settings: { 'changelog-missing': 'off' } } }],
    },
  ],
};
