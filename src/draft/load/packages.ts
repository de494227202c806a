/** Drafts for packages, and for a repository as a whole. */
import { compareVersions, newestFirst, NO_VERSION, versionKey } from '../../changelog/version';
import { loadLedgerRequest, commitFilters, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { withoutMarkers } from '../../history/markers';
import { tagsOfPackage, type TagOwner } from '../../history/tags';
import { displayPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { CHANGELOG_NAME } from '../../manifest/file-names';
import { mostCommon } from '../../text/collections';
import type { FileChange } from '../../text/edit';
import { addPackagesSharingChangelog, type EditablePackage } from '../../workspace/editable';
import { addToPending } from '../pending';
import { chooseSettings } from '../settings';
import {
  draftChangelogs,
  requireDraftable,
  type DraftingOptions,
  type DraftRequest,
  type DraftTarget,
} from './changelogs';

export interface PackageDraftOptions extends DraftingOptions {
  /** Write every release, for packages that have no changelog yet. */
  all?: boolean;
}

/** A package under `ignore` gets no new changelog. If it has one, that is still drafted. */
export function isIgnoredWithoutChangelog(repository: Repository, pkg: EditablePackage): boolean {
  if (pkg.changelogFile) return false;
  // A pattern can also name the changelog, which does not exist yet.
  const withChangelog = { ...pkg.files, changelog: pkg.changelogPath };
  return repository.loadConfig(pkg.files).ignored || repository.loadConfig(withChangelog).ignored;
}

/** Whether `--all` would write the changelog of this package. An empty file counts as none. */
export function lacksChangelog(pkg: EditablePackage): boolean {
  return !pkg.changelogFile?.text.trim();
}

function loadPackageTarget(
  repository: Repository,
  pkg: EditablePackage,
  options: PackageDraftOptions,
  reporter: Reporter,
): DraftTarget | undefined {
  // An error in the config or the flags stops the whole command, so they are read outside the attempt.
  const settings = chooseSettings(options, repository.loadConfig(pkg.files).generate);
  const fromScratch = options.all && lacksChangelog(pkg);
  return reporter.attempt(() => {
    const target = {
      ...loadLedgerRequest(repository, pkg, options.exclude),
      path: pkg.changelogPath,
      settings,
      listsEveryCommit: repository.loadConfig(pkg.files).settings['commit-unlisted'] !== 'off',
      fromScratch,
    };
    requireDraftable(target, reporter);
    return target;
  });
}

interface PackageDrafts {
  /** The changes to the changelogs, and how many entries each adds. */
  changes: (FileChange & { added: number })[];
  /** The ledgers of the given packages, if exactly those were drafted. */
  history: Ledgers | undefined;
  /** How many unreleased commits changed no package. */
  outsideCount: number;
}

/** A package with an error is reported and skipped. */
export async function draftPackages(
  repository: Repository,
  given: EditablePackage[],
  options: PackageDraftOptions & DraftRequest,
  reporter: Reporter,
): Promise<PackageDrafts> {
  const allPackageFiles = repository.loadPackages().map(({ files }) => files);
  const wanted = given.filter((pkg) => !isIgnoredWithoutChangelog(repository, pkg));
  const packages = addPackagesSharingChangelog(wanted, allPackageFiles);
  const targets = packages.flatMap((pkg) => loadPackageTarget(repository, pkg, options, reporter) ?? []);
  if (targets.length === 0) return { changes: [], history: undefined, outsideCount: 0 };
  const { drafted, history } = await draftChangelogs(repository, targets, options, reporter);
  const isForGiven = [wanted, packages, targets].every(({ length }) => length === given.length);
  return {
    outsideCount: history.outside.length,
    history: isForGiven ? history : undefined,
    changes: drafted.map(({ path = '', text, added }) => ({
      path,
      before: packages.find(({ changelogPath }) => changelogPath === path)?.changelogFile,
      after: text,
      added,
    })),
  };
}

const REPOSITORY_NAME = 'repository-level';
const HIGHER_THAN_ANY_VERSION = '9'.repeat(20);

/** Describes the repository as if it were one package. Every version tag counts, whichever packages it was made for. */
function loadRepositoryAsTagOwner(repository: Repository, tagFormat: string | undefined): TagOwner {
  const acceptsAnyTag: TagOwner = {
    name: REPOSITORY_NAME,
    version: HIGHER_THAN_ANY_VERSION,
    stamped: new Set(),
    siblings: new Set(),
    branch: repository.readRefs().current,
    form: tagFormat,
  };
  const tags = tagsOfPackage(repository.readTags(), acceptsAnyTag).sort(newestFirst);
  const packageVersions = repository.loadPackages().map(({ manifest }) => manifest.version);
  const version = versionKey(mostCommon(packageVersions) ?? tags[0]?.version ?? NO_VERSION);
  const released = tags.map((tag) => tag.version).filter((tagged) => compareVersions(tagged, version) <= 0);
  return { ...acceptsAnyTag, version, stamped: new Set(released) };
}

/** One changelog for the whole repository. The text is not stored, so it has no markers. */
export async function draftRepository(
  repository: Repository,
  options: PackageDraftOptions,
  reporter: Reporter,
): Promise<string> {
  const rootFolder = { folder: displayPath(repository.root), manifest: undefined, changelog: undefined };
  const config = repository.loadConfig(rootFolder);
  const target: DraftTarget = {
    name: REPOSITORY_NAME,
    folder: '',
    changelog: CHANGELOG_NAME,
    isIncluded: () => true,
    owner: loadRepositoryAsTagOwner(repository, config.release.tag),
    layout: undefined,
    filters: commitFilters(config, options.exclude),
    versionFiles: [],
    path: undefined,
    settings: chooseSettings(options, config.generate),
    fromScratch: options.all,
  };
  const [drafted] = (await draftChangelogs(repository, [target], options, reporter)).drafted;
  return drafted ? withoutMarkers(drafted.text) : addToPending(undefined, REPOSITORY_NAME, { bullets: [] });
}
