/** Drafts for packages, and for a repository as a whole. */
import { compareVersions, newestFirst, versionKey } from '../../changelog/version';
import { loadLedgerRequest, commitFilters } from '../../history/load/ledgers';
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
import { draftAll, requireDraftable, type DraftingOptions, type DraftRequest, type DraftTarget } from './changelogs';

export interface PackageDraftOptions extends DraftingOptions {
  /** Write every release, for packages that have no changelog yet. */
  all?: boolean;
}

/** The changes to the changelogs, and how many entries they add. A package with a fault is reported and left alone. */
export async function draftPackages(
  repository: Repository,
  given: EditablePackage[],
  options: PackageDraftOptions & DraftRequest,
  reporter: Reporter,
): Promise<{ changes: FileChange[]; added: number }> {
  const packages = addPackagesSharingChangelog(
    given,
    repository.loadPackages().map(({ files }) => files),
  );
  const targets = packages.flatMap((own): DraftTarget[] => {
    const { group } = repository.loadConfig(own.files).generate;
    const whole = options.all && !own.changelogFile?.text.trim();
    const target = (): DraftTarget => {
      const made = { ...loadLedgerRequest(repository, own, options.exclude), path: own.changelogPath, group, whole };
      requireDraftable(made, reporter);
      return made;
    };
    const made = reporter.attempt(target);
    return made ? [made] : [];
  });
  const files = targets.length > 0 ? await draftAll(repository, targets, options, reporter) : [];
  return {
    changes: files.map(({ path = '', text }) => ({
      path,
      before: packages.find(({ changelogPath }) => changelogPath === path)?.changelogFile,
      after: text,
    })),
    added: files.reduce((sum, { added }) => sum + added, 0),
  };
}

const ROOT_NAME = 'repository-level';

/** One changelog for all that the repository holds. The text is not stored, so it has no marker. */
export async function draftRepository(
  repository: Repository,
  options: PackageDraftOptions,
  reporter: Reporter,
): Promise<string> {
  const config = repository.loadConfig({
    folder: displayPath(repository.root),
    manifest: undefined,
    changelog: undefined,
  });
  const anyVersion: TagOwner = {
    name: ROOT_NAME,
    version: '9'.repeat(20),
    stamped: new Set(),
    siblings: new Set(),
    branch: repository.readRefs().current,
    form: config.release.tag,
  };
  const tags = tagsOfPackage(repository.readTags(), anyVersion).sort(newestFirst);
  const version = versionKey(
    mostCommon(repository.loadPackages().map(({ manifest }) => manifest.version)) ?? tags[0]?.version ?? '0.0.0',
  );
  const target: DraftTarget = {
    name: ROOT_NAME,
    folder: '',
    changelog: CHANGELOG_NAME,
    // Every tag is the repository's, whichever packages it was for.
    owner: {
      ...anyVersion,
      version,
      stamped: new Set(tags.map((tag) => tag.version).filter((each) => compareVersions(each, version) <= 0)),
    },
    layout: undefined,
    filters: commitFilters(config, options.exclude),
    versionFiles: [],
    path: undefined,
    group: config.generate.group,
    whole: options.all,
  };
  const [file] = await draftAll(repository, [target], options, reporter);
  return file ? withoutMarkers(file.text) : addToPending(undefined, ROOT_NAME, { bullets: [] });
}
