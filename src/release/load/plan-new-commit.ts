/** Plans a release from its start. Nothing is written until all of it is known to be sound. */
import { contentOfPart } from '../../changelog/content';
import { readLayout } from '../../changelog/layout';
import { compareVersions } from '../../changelog/version';
import { MESSAGE_PLACEHOLDERS, requirePlaceholders } from '../../config/schema';
import type { DraftingOptions } from '../../draft/load/changelogs';
import { draftPackages } from '../../draft/load/packages';
import { countEntries } from '../../draft/pending';
import { isLongLived } from '../../history/branches';
import { unlistedCommits } from '../../history/ledger';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
import { changesText, requireOwnFile } from '../../host/changes';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { InputError, throwIfError, tryOrError, tryOrUndefined } from '../../text/errors';
import { plural } from '../../text/strings';
import { planVersionChanges } from '../../version-files/load/version-changes';
import { addOtherPackages, type EditablePackage } from '../../workspace/editable';
import { fillIn } from '../choose-tag';
import { commonVersion, type VersionFlags } from '../choose-version';
import type { ReleasePlan } from '../plan';
import { releasedContent } from '../stamp';
import { remoteTag, tagsAtHand, type ReleaseSnapshot } from '../state';
import { hadMarkers, nameUnlisted, pathsOf, requireSound, requireUpToDate, usesGenerate } from './gate';
import { versionFor } from './next-release';
import { nextTag, requireNoTag, taggingOf, type TagNameOptions } from './next-tag';
import { stampAll } from './stamps';

export interface ReleaseChoices extends VersionFlags, TagNameOptions, Omit<DraftingOptions, 'since'> {
  /** `false` only commits, for a pull request. */
  tag?: boolean;
  date?: string;
  /** Draft the new commits first. With nothing to release, nothing is done. */
  generate?: boolean;
  /** The message of the commit, with `{version}`, `{tag}`, `{package}` and `{branch}`. Default: the tag's name. */
  message?: string;
  signoff?: boolean;
  keepCompatibility?: boolean;
  /** Go on where commits or packages have no entry. */
  nonInteractive?: boolean;
  dryRun?: boolean;
  confirm?: (question: string, byDefault: boolean) => boolean;
}

function isAhead({ layout, manifest }: EditablePackage): boolean {
  return !!layout?.releases.some(({ heading }) => compareVersions(heading.version, manifest.version) > 0);
}

/** The packages with their drafts, or nothing if no pending section has an entry even then. */
async function drafted(
  snapshot: ReleaseSnapshot,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<EditablePackage[] | undefined> {
  const { repository, packages } = snapshot;
  const { changes } = await draftPackages(repository, packages, { ...choices, tags: tagsAtHand(snapshot) }, reporter);
  if (reporter.exitCode > 0) throw new InputError('nothing was released, because of the errors above.');
  const texts = new Map(changes.map(({ path, after }) => [realPath(path), after]));
  const result = packages.map((own) => {
    const text = texts.get(realPath(own.changelogPath));
    return text === undefined ? own : { ...own, layout: readLayout(text) };
  });
  return result.some(({ layout }) => layout?.pending.some((part) => countEntries(contentOfPart(part)) > 0))
    ? result
    : undefined;
}

function requireFreeTag(snapshot: ReleaseSnapshot, tag: string): void {
  requireNoTag(snapshot.checkout.root, tag);
  if (remoteTag(snapshot, tag))
    throw new InputError(
      `the tag ${tag} exists already on "${snapshot.destination?.remote ?? snapshot.remotes[0]?.address}". Pull, or choose another version.`,
    );
}

function warnOfTopicBranch({ destination, targets: [target] }: ReleaseSnapshot, reporter: Reporter): void {
  const name = destination?.ref?.replace('refs/heads/', '');
  if (name === undefined || !target?.defaultBranch || name === target.defaultBranch || isLongLived(name)) return;
  reporter.warn(undefined, {
    message: `this releases from ${name}, not from ${target.defaultBranch}. For a pull request, use --no-tag.`,
  });
}

/** Holds a team that drafts to its ledgers. Of a section that is stamped already, any team is told what came after. */
function accountForCommits(
  read: Ledgers,
  version: string,
  drafts: boolean,
  { nonInteractive }: ReleaseChoices,
  packages: EditablePackage[],
  reporter: Reporter,
): void {
  const { graph, ledgers } = read;
  const held = drafts || hadMarkers(read);
  const stamped = packages.some(isAhead);
  if (!held && !stamped) return;
  const before = graph.ancestorsOf(held ? [] : ledgers.flatMap(({ stamp }) => stamp ?? []));
  const advice = stamped
    ? `Add them to the section of ${version}.`
    : 'Run "rep132 generate" and commit, or add --generate.';
  const commits = unlistedCommits(graph, ledgers).filter(({ id }) => !before.has(id));
  nameUnlisted(commits, read, { version, stops: held && !nonInteractive, advice }, reporter);
}

function keepsCompatibility(
  { manifest, manifestPath }: EditablePackage,
  version: string,
  choices: ReleaseChoices,
  reporter: Reporter,
): boolean {
  const { name, compatibility } = manifest;
  if (compatibility === null || choices.keepCompatibility) return true;
  const asks = !choices.nonInteractive && !choices.dryRun;
  if (asks && choices.confirm?.(`Is ${name} ${version} still compatible with ${compatibility}?`, false)) return true;
  reporter.note(`${manifestPath}: the compatibility attribute goes. --keep-compatibility keeps it.`);
  return false;
}

function confirmLacking(lacking: number, version: string, { nonInteractive, dryRun, confirm }: ReleaseChoices): void {
  if (
    lacking === 0 ||
    nonInteractive ||
    dryRun ||
    confirm?.(`Release ${plural(lacking, 'package')} with no entry for ${version}?`, false)
  )
    return;
  throw new InputError(
    `nothing was released, since ${plural(lacking, 'package')} would have no entry. Run "rep132 generate", or confirm with -y.`,
  );
}

export function committedSummary(version: string): string {
  return `Committed ${version}. Push this branch and open a pull request. After the merge, run "rep132 release --finish".`;
}

export async function planRelease(
  snapshot: ReleaseSnapshot,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<ReleasePlan> {
  const { repository, destination, branch } = snapshot;
  const makesTag = choices.tag ?? true;
  const packages = choices.generate ? await drafted(snapshot, choices, reporter) : snapshot.packages;
  if (!packages)
    return { changes: [], summary: 'Nothing to release: no commit is new, and no pending section has an entry.' };

  const drafts = !choices.generate && usesGenerate(repository, packages);
  const accounts = (): ReturnType<typeof loadLedgerRequest>[] =>
    snapshot.packages.map((own) => loadLedgerRequest(repository, own, choices.exclude));
  const needsLedgers = drafts || choices.bump === 'auto' || packages.some(isAhead);
  const read = needsLedgers
    ? await readLedgers(repository, accounts(), { tags: tagsAtHand(snapshot) }, reporter)
    : undefined;
  const version = versionFor(repository, packages, snapshot.tags, choices, read, reporter);

  // A pull request makes no tag, so it does not wait for the tag's form to be settled.
  const chosen = tryOrError(() => nextTag(snapshot, version, choices, !makesTag));
  const tag = makesTag || !(chosen instanceof InputError) ? throwIfError(chosen) : undefined;
  if (tag) requireFreeTag(snapshot, tag.name);
  requireUpToDate(snapshot);
  warnOfTopicBranch(snapshot, reporter);

  const { stamps, lacking } = stampAll(packages, version, choices.date, reporter);
  const bumps = planVersionChanges(
    repository,
    snapshot.packages,
    version,
    (own) => keepsCompatibility(own, version, choices, reporter),
    reporter,
  );
  const changes = [...stamps.filter(changesText), ...bumps];
  for (const { path } of changes) requireOwnFile(path);
  const paths = changes.map(({ path }) => repository.toGitPath(path));
  const inTag = addOtherPackages(packages, repository.loadPackages());
  requireSound(repository, packages, inTag, [...paths, ...pathsOf(repository, packages)], version, reporter);
  if (read && !choices.generate) accountForCommits(read, version, drafts, choices, packages, reporter);
  const entries = packages.reduce((sum, { layout }) => sum + countEntries(releasedContent(layout, version)), 0);
  if (entries === 0)
    reporter.warn(undefined, { message: `${version} is an empty release: no changelog has an entry for it.` });
  confirmLacking(lacking, version, choices);

  const [first] = packages as [EditablePackage];
  const config = repository.loadConfig(first.files).release;
  const message = fillIn(
    requirePlaceholders(choices.message ?? config.message ?? '{tag}', '--message', MESSAGE_PLACEHOLDERS),
    {
      version,
      tag: tag?.name ?? version,
      package: packages.map(({ manifest }) => manifest.name).join(', '),
      branch: branch ?? 'HEAD',
    },
  );
  const created = paths.filter((_, index) => !changes[index]?.before);
  const current = tryOrUndefined(() => commonVersion(packages)) ?? 'several versions';
  const done = destination
    ? `Released ${tag?.name}. The next step is bloom-release.`
    : `Committed and tagged ${tag?.name}. Push the branch and the tag, then run bloom-release.`;
  return {
    version,
    tag: tag?.name,
    changes,
    commit:
      changes.length > 0 ? { message, signoff: choices.signoff ?? config.signoff ?? false, paths, created } : undefined,
    tagging: makesTag ? taggingOf(snapshot, tag?.model, choices) : undefined,
    push: destination,
    headline: `Release ${plural(packages.length, 'package')} from ${current} to ${version}, with ${entries} ${entries === 1 ? 'entry' : 'entries'}`,
    summary: makesTag ? done : committedSummary(version),
  };
}
