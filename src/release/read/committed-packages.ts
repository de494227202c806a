/** Loads the packages of a commit, with their config and their ledgers. It needs no checkout of that commit. */
import { dirname, join, posix } from 'node:path';
import { findStaleVersions } from '../../check/load/stale-versions';
import { makeConfigLoader, type PackageConfig } from '../../config/load';
import { CONFIG_NAME } from '../../config/schema';
import type { BlobStore } from '../../git/blob-store';
import type { GitConfig } from '../../git/config';
import { markReachedTags, type Refs } from '../../git/refs';
import { loadLedgerRequest, readLedgers, type LedgerOptions, type Ledgers } from '../../history/load/ledgers';
import { Repository, type RepositoryPackage } from '../../history/load/repository';
import { absolute, isInside } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { listNamedFiles, type NamedFiles } from '../../manifest/release-faults';
import { once } from '../../text/collections';
import { InputError, tryOrUndefined, unlessError } from '../../text/errors';
import { formatsThatBuild } from '../../version-files/build-files';
import { CommitFiles } from '../../workspace/commit-files';
import { makeEditablePackage, type EditablePackage } from '../../workspace/editable';
import type { PackageFiles } from '../../workspace/find-packages';
import { loadPackage, type Package } from '../../workspace/package';
import type { CommittedPackage } from '../verify';

export interface CommitContents {
  commit: string;
  files: CommitFiles;
  packages: CommittedPackage[];
  loadConfig: (files: PackageFiles) => PackageConfig;
}

interface LoadOptions {
  /** New contents by their paths from the root, for a release commit that is only planned. */
  planned?: Map<string, Buffer>;
  /** A config file on the disk, in place of any other. */
  configFile?: string;
}

/** A package gets the nearest config in the commit. If there is none, as in an old tag, that of the work tree holds. */
function makeCommitConfigLoader(repository: Repository, commitFiles: CommitFiles): CommitContents['loadConfig'] {
  const findFolder = (folder: string): string | undefined => {
    if (!isInside(repository.root, folder)) return undefined;
    if (commitFiles.has(join(folder, CONFIG_NAME))) return absolute(folder);
    return absolute(folder) === repository.root ? undefined : findFolder(dirname(absolute(folder)));
  };
  const loadFromCommit = makeConfigLoader(undefined, undefined, { findFolder, read: commitFiles.read });
  return (files) => (findFolder(files.folder) === undefined ? repository.loadConfig(files) : loadFromCommit(files));
}

function readNamedFiles(
  { files, manifest }: Pick<Package, 'files' | 'manifest'>,
  commitFiles: CommitFiles,
): NamedFiles {
  const source = unlessError(manifest);
  const names = (source ? listNamedFiles(source) : []).filter((name) => !posix.isAbsolute(name));
  const paths = names.map((name) => ({ name, path: posix.join(files.folder, name) }));
  const inPackage = paths.filter(({ path }) => isInside(files.folder, path) && commitFiles.has(path));
  return new Map(inPackage.map(({ name, path }) => [name, tryOrUndefined(() => commitFiles.read(path))]));
}

export function loadCommitContents(repository: Repository, commit: string, options: LoadOptions = {}): CommitContents {
  const commitFiles = new CommitFiles(repository.root, repository.readBlobs, commit, options.planned);
  const loadConfig =
    options.configFile === undefined
      ? makeCommitConfigLoader(repository, commitFiles)
      : makeConfigLoader(options.configFile);

  const found = commitFiles.findPackages();
  const paths = found.flatMap(({ manifest, changelog }) => [manifest ?? [], changelog ?? []].flat());
  commitFiles.preload([...paths, ...commitFiles.listAttributeFiles(), join(repository.root, CONFIG_NAME)]);
  const loaded = found.map((files) => {
    const config = loadConfig(files);
    return { ...loadPackage(files, commitFiles.read), config, settings: config.settings };
  });

  const furtherFiles = loaded.flatMap(({ files, manifest }) => {
    const source = unlessError(manifest);
    const buildFiles = source ? formatsThatBuild(source.manifest, files.fileNames).map(({ fileName }) => fileName) : [];
    return [...buildFiles, ...(source ? listNamedFiles(source) : [])].map((name) => posix.join(files.folder, name));
  });
  commitFiles.preload(furtherFiles);
  const notExported = commitFiles.listNotExported(paths);
  const staleVersions = findStaleVersions(loaded, commitFiles.read);

  const packages = loaded.map(({ files, manifest, readChangelog, config }): CommittedPackage => ({
    files,
    manifest: manifest ?? new InputError('there is no package.xml here.'),
    changelog: readChangelog(),
    settings: config.settings,
    ignored: config.ignored,
    tagForm: config.release.tag,
    staleVersions: staleVersions.get(files) ?? [],
    namedFiles: readNamedFiles({ files, manifest }, commitFiles),
    isChangelogNotExported: notExported.has(files.changelog) && !notExported.has(files.manifest),
  }));
  return { commit, files: commitFiles, packages, loadConfig };
}

/** The package in the shape that planning and the ledger take, or `undefined` if one of its files cannot be read. */
export function toEditablePackage({ files, manifest, changelog }: CommittedPackage): EditablePackage | undefined {
  const source = unlessError(manifest);
  const changelogFile = unlessError(changelog);
  if (!source || (changelog && !changelogFile)) return undefined;
  return makeEditablePackage(files, source, changelogFile);
}

export function toEditablePackages(packages: CommittedPackage[]): EditablePackage[] {
  return packages.flatMap((pkg) => toEditablePackage(pkg) ?? []);
}

/** A repository as it would be with another commit checked out, on `branch` if that is given. */
export class RepositoryAtCommit extends Repository {
  override readonly readRefs = once((): Refs => {
    const refs = this.repository.readRefs();
    return {
      ...refs,
      current: this.branch ?? refs.current,
      tags: markReachedTags(this.root, this.contents.commit, refs.tags),
    };
  });
  override readonly readGitConfig = (): GitConfig => this.repository.readGitConfig();
  override readonly openBlobStore = (): BlobStore => this.repository.openBlobStore();
  override readonly loadConfig = (files: PackageFiles): PackageConfig => this.contents.loadConfig(files);
  override readonly loadEditablePackages = once((): EditablePackage[] => toEditablePackages(this.contents.packages));
  override readonly loadPackages = (): RepositoryPackage[] => this.loadEditablePackages();

  constructor(
    private readonly repository: Repository,
    private readonly contents: CommitContents,
    private readonly branch?: string,
  ) {
    super(repository.root, () => ({ ...repository.facts, head: contents.commit }));
  }

  override toGitPath(path: string): string {
    return this.contents.files.toGitPath(path);
  }
}

/** The ledgers of some packages of a commit, for the release of `options.releasing` that the commit holds. */
export function readLedgersAtCommit(
  repository: Repository,
  contents: CommitContents,
  packages: EditablePackage[],
  options: Pick<LedgerOptions, 'tags' | 'releasing'> & { exclude?: string[] },
  reporter: Reporter,
): Promise<Ledgers> {
  const atCommit = new RepositoryAtCommit(repository, contents);
  const requests = packages.map((pkg) => loadLedgerRequest(atCommit, pkg, options.exclude));
  const tags = options.tags && markReachedTags(repository.root, contents.commit, options.tags);
  return readLedgers(atCommit, requests, { releasing: options.releasing, tags, head: contents.commit }, reporter);
}
