/** A git repository with its packages, as drafting and releasing see it. Each fact is read once, when it is needed. */
import type { Layout } from '../../changelog/layout';
import { compareVersions, highestVersion, NO_VERSION, versionKey } from '../../changelog/version';
import { makeConfigLoader } from '../../config/load';
import { BlobStore, type BlobReader } from '../../git/blob-store';
import { findMergeBaseWithAny, noCommitsError } from '../../git/commits';
import { readGitConfig } from '../../git/config';
import { readWorkTreeFacts, type RepositoryFacts } from '../../git/location';
import { readCommits, type Commit } from '../../git/log';
import { readRefs, type Refs } from '../../git/refs';
import { findNearestFolder, makeUpwardSearch, pathFrom, realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { Manifest } from '../../manifest/model';
import { once } from '../../text/collections';
import { tryOrError, unlessError, UserError } from '../../text/errors';
import { addOtherPackages, type EditablePackage } from '../../workspace/editable';
import { findPackagesIn, type PackageFiles } from '../../workspace/find-packages';
import { loadPackage } from '../../workspace/package';
import { stampedVersions } from '../releases';
import { versionTags, type TagOwner, type VersionTag } from '../tags';
import { makeReleaseBranchTest } from './release-branches';

export interface RepositoryPackage {
  files: PackageFiles;
  manifest: Manifest;
}

export class Repository {
  /** The real path of the work tree. */
  readonly root: string;
  readonly facts: RepositoryFacts;
  readonly loadConfig = makeConfigLoader();
  readonly readRefs = once((): Refs => readRefs(this.root));
  readonly readTags = once((): VersionTag[] => versionTags(this.readRefs().tags));
  readonly readGitConfig = once(() => readGitConfig(this.root));
  readonly openBlobStore = once(() => new BlobStore(this.root, this.readGitConfig()));
  readonly readBlobs: BlobReader = (ids) => this.openBlobStore().read(ids);
  /** Leaves out the files that a blobless clone cannot fetch. */
  readonly readAvailableBlobs: BlobReader = (ids) => this.openBlobStore().readAvailable(ids);

  /** All packages in the work tree whose package.xml can be read, also those that a command was not asked for. */
  readonly loadPackages = once((): RepositoryPackage[] => {
    const findNearestRepository = makeUpwardSearch('.git');
    return findPackagesIn(this.root, () => undefined).flatMap((files) => {
      if (findNearestRepository(realPath(files.folder)) !== this.root) return [];
      const manifest = unlessError(loadPackage(files).manifest)?.manifest;
      return manifest ? [{ files, manifest }] : [];
    });
  });
  /** The same packages with their changelogs, as far as those can be read. */
  readonly loadEditablePackages = once((): EditablePackage[] => addOtherPackages([], this.loadPackages()));
  readonly loadPackageNames = once(() => new Set(this.loadPackages().map(({ manifest }) => manifest.name)));

  /** The highest version in any package.xml that is not under `ignore`. */
  readonly findHighestVersion = once((): string => {
    const counted = this.loadPackages().filter(({ files }) => !this.loadConfig(files).ignored);
    return highestVersion(counted.map(({ manifest }) => versionKey(manifest.version))) ?? NO_VERSION;
  });

  /** All commits of HEAD, if `readAhead` has asked for them. */
  wholeLog: Promise<Commit[]> | undefined;

  /** The repository around `path`. */
  constructor(path: string, readFacts = readWorkTreeFacts) {
    this.facts = readFacts(findNearestFolder(path));
    this.root = this.facts.root;
  }

  /** The commit that was checked out when the repository was opened. */
  requireHead(): string {
    if (this.facts.head === undefined) throw noCommitsError(this.root);
    return this.facts.head;
  }

  /** Lets git list the whole history while the packages are read, for a command that is sure to need it. */
  readAhead(onCount: (commits: number) => void): void {
    this.wholeLog = readCommits(this.root, { tips: [this.requireHead()] }, onCount);
    // The caller that awaits the log gets the error. Until then it must not count as unhandled.
    this.wholeLog.catch(() => undefined);
  }

  /** A path as git names it. */
  toGitPath(path: string): string {
    return pathFrom(this.root, realPath(path));
  }

  /** The URL of each remote. */
  readRemoteUrls(): Map<string, string> {
    return new Map(
      [...this.readGitConfig()].flatMap(([setting, [url]]) => {
        const name = /^remote\.(.+)\.url$/.exec(setting)?.[1];
        return name && url ? [[name, url]] : [];
      }),
    );
  }

  /** A package.xml that is written anew can fall back below the release that its changelog shares with the other packages. */
  private findOwnerVersion(version: string, stamped: ReadonlySet<string>): string {
    if (![...stamped].some((each) => compareVersions(each, version) > 0)) return version;
    const highest = this.findHighestVersion();
    const isShared = stamped.has(highest) && this.readTags().some((tag) => tag.version === highest);
    return isShared && compareVersions(highest, version) > 0 ? highest : version;
  }

  loadTagOwner(
    { manifest, layout, files }: { manifest: Pick<Manifest, 'name' | 'version'>; layout?: Layout; files: PackageFiles },
    branch = this.readRefs().current,
  ): TagOwner {
    const stamped = stampedVersions(layout);
    return {
      name: manifest.name,
      version: this.findOwnerVersion(versionKey(manifest.version), stamped),
      stamped,
      siblings: this.loadPackageNames(),
      branch,
      form: this.loadConfig(files).release.tag,
    };
  }

  /** The newest commit of HEAD that a release branch has, on a remote if there is one. Newer commits can still be rebased. */
  findLastPermanentCommit(): string | undefined {
    const { branches } = this.readRefs();
    const onRemotes = branches.filter(({ remote }) => remote);
    const known = onRemotes.length > 0 ? onRemotes : branches;
    const isReleaseBranch = makeReleaseBranchTest(this);
    const permanent = known.length === 1 ? known : known.filter(({ name }) => isReleaseBranch(name));
    const tips = [...new Set(permanent.map(({ commit }) => commit))];
    if (tips.includes(this.requireHead())) return this.requireHead();
    return tips.length > 0 ? findMergeBaseWithAny(this.root, this.requireHead(), tips) : undefined;
  }
}

/** For a command that can do without git. Its result can then be another one, so this warns with git's reason. */
export function openRepositoryOrWarn(path: string, reporter: Reporter): Repository | undefined {
  const repository = tryOrError(() => new Repository(path));
  if (!(repository instanceof UserError)) return repository;
  reporter.warn(undefined, { message: `the tags and commits are not looked at, because ${repository.message}` });
  return undefined;
}
