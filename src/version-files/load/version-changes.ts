/** Plans the edits that take packages to a new version. */
import { newestFirst } from '../../changelog/version';
import { exists, isLinkOutOf } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { MANIFEST_NAME } from '../../manifest/file-names';
import { parseManifestSource } from '../../manifest/parse';
import { groupBy } from '../../text/collections';
import type { FileChange } from '../../text/edit';
import { InputError, RunError, tryOrUndefined } from '../../text/errors';
import { pathInFolder } from '../../text/folders';
import { lineAt, quote } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import type { PackageFiles } from '../../workspace/find-packages';
import { BUILD_FILE_FORMATS, bumpBuildFile } from '../build-files';
import type { BuildFileFormat, DeclaredVersion, VersionCheck, VersionMove } from '../format';
import { bumpManifest, bumpPinnedVersions, findPinnedVersions } from '../package-xml';
import { bumpAtPattern, findVersionsAtPattern, type VersionFilesConfig } from '../pattern';
import { belongsTo, findConfiguredFiles, type ConfiguredFile } from './configured-files';
import { TrackedFiles } from './tracked-files';

interface RepositoryWithConfig {
  root: string;
  /** The files that may be changed, from the root. Default: those that git tracks. */
  files?: string[];
  loadConfig(files: PackageFiles): VersionFilesConfig & { settings?: Record<string, string> };
}

interface MovingPackage extends EditablePackage {
  move: VersionMove;
  /** Its folder, from the root of the repository. */
  gitFolder: string;
}

/** A loose pattern can match every line of a long file. */
const MAX_WARNINGS_FOR_FILE = 10;
const NOT_THE_OLD_VERSION =
  "because it is not the package's old version. If it should follow package.xml, set it by hand.";
const PARTS_CANNOT_MOVE =
  'because its numbers cannot be changed one by one. If it should follow package.xml, set it by hand.';

function describeMove({ manifest, layout }: EditablePackage, to: string): VersionMove {
  const releases = (layout?.releases ?? []).flatMap(({ heading: { version } }) => (version ? [{ version }] : []));
  const [last] = releases.filter(({ version }) => version !== to).sort(newestFirst);
  return { from: manifest.version, released: last?.version, to };
}

/** A package that is not released keeps its `version_eq`, and only gets a warning. */
function bumpAllPinnedVersions(tracked: TrackedFiles, packages: MovingPackage[], version: string): VersionCheck[] {
  const moves = new Map(packages.map(({ manifest, move }) => [manifest.name, move]));
  for (const { manifestPath, source } of packages) {
    if (findPinnedVersions(source).length === 0) continue;
    tracked.update(tracked.toGitPath(manifestPath), (text) => bumpPinnedVersions(text, moves, version));
  }
  const findVersions = (text: string): DeclaredVersion[] =>
    text.includes('version_eq')
      ? findPinnedVersions(parseManifestSource(text)).filter(({ name }) => moves.has(name))
      : [];
  const reason = 'so this version_eq does not match the new version. Set it by hand.';
  return tracked.listNamed(MANIFEST_NAME).map((path) => ({ path, findVersions, reason }));
}

function checkBuildFile(format: BuildFileFormat, path: string): VersionCheck[] {
  const findUnmovable = (text: string): DeclaredVersion[] =>
    format.findVersions(text).filter(({ parts }) => parts?.length === 0);
  const findVersions = (text: string): DeclaredVersion[] =>
    format.findVersions(text).filter(({ isEnvironment }) => !isEnvironment);
  // A line gets only its first warning, so the more exact reason comes first.
  return [
    { path, findVersions: findUnmovable, reason: PARTS_CANNOT_MOVE },
    { path, findVersions, reason: NOT_THE_OLD_VERSION },
  ];
}

function bumpBuildFiles(tracked: TrackedFiles, packages: MovingPackage[], version: string): VersionCheck[] {
  const checks: VersionCheck[] = [];
  const usedFormats = new Set<BuildFileFormat>();
  for (const { gitFolder, manifest, move } of packages) {
    for (const format of BUILD_FILE_FORMATS) {
      const path = pathInFolder(gitFolder, format.fileName);
      if (!tracked.isTracked(path)) continue;
      usedFormats.add(format);
      tracked.updateOrWarn(path, (text) => bumpBuildFile(format, text, manifest, move));
      checks.push(...checkBuildFile(format, path));
    }
  }
  const moves = new Map(packages.map(({ gitFolder, move }) => [gitFolder, move]));
  const relatedChecks = [...usedFormats].flatMap((format) => format.bumpRelatedFiles?.(tracked, moves, version) ?? []);
  return [...checks, ...relatedChecks];
}

function namedInConfig({ configPath }: ConfiguredFile): string {
  return `${configPath} lists this file under release.versionFiles`;
}

function requireInRepository(root: string, file: ConfiguredFile): void {
  const where = { file: file.path };
  if (!exists(file.path)) throw new RunError(`${namedInConfig(file)}, but it does not exist. Correct the path.`, where);
  if (isLinkOutOf(root, file.path))
    throw new RunError(`${namedInConfig(file)}, but it is not a file of this repository. Remove that entry.`, where);
}

function bumpConfiguredFile(
  tracked: TrackedFiles,
  file: ConfiguredFile,
  moves: VersionMove[],
  version: string,
): VersionCheck {
  const path = tracked.toGitPath(file.path);
  const findVersions = (text: string): DeclaredVersion[] => findVersionsAtPattern(text, file.pattern);
  if (tracked.read(path, findVersions).length === 0) {
    const message = `${namedInConfig(file)}, but ${quote(file.pattern)} matches nothing in it. Correct the pattern.`;
    throw new InputError(message, { file: file.path });
  }
  if (!tracked.isTracked(path))
    return { path, findVersions, reason: 'because git does not track this file. Commit it first.' };
  tracked.update(path, (text) => bumpAtPattern(text, file.pattern, moves, version));
  return { path, findVersions, reason: NOT_THE_OLD_VERSION };
}

function bumpConfiguredFiles(
  { root, loadConfig }: RepositoryWithConfig,
  tracked: TrackedFiles,
  packages: MovingPackage[],
  version: string,
): VersionCheck[] {
  const checks: VersionCheck[] = [];
  for (const sharingConfig of groupBy(packages, ({ files }) => loadConfig(files).file).values()) {
    const [first] = sharingConfig;
    for (const file of first ? findConfiguredFiles(loadConfig(first.files)) : []) {
      requireInRepository(root, file);
      const moves = sharingConfig.filter(({ files }) => belongsTo(file, files.folder)).map(({ move }) => move);
      if (moves.length > 0) checks.push(bumpConfiguredFile(tracked, file, moves, version));
    }
  }
  return checks;
}

function warnOfVersionsThatStay(tracked: TrackedFiles, checks: VersionCheck[], version: string): void {
  // A short version such as 1.2 agrees with 1.2.3.
  const differs = ({ value }: DeclaredVersion): boolean => !`${version}.`.startsWith(`${value}.`);
  for (const { path, findVersions, reason } of checks) {
    const locate = (text: string): { value: string; line: number }[] =>
      findVersions(text)
        .filter(differs)
        .slice(0, MAX_WARNINGS_FOR_FILE)
        .map(({ start, value }) => ({ value, line: lineAt(text, start) }));
    // If a build file of a released package cannot be read, the attempt to bump it has warned already.
    for (const { value, line } of tryOrUndefined(() => tracked.read(path, locate)) ?? [])
      tracked.warn(path, { message: `the version ${quote(value)} stays, ${reason}`, line });
  }
}

/**
 * Every edit that takes `packages` to `version`, as one change for each file. Apart from package.xml, only the
 * `files` of the repository are changed. Throws if a configured file is missing, or if its pattern has no match.
 */
export function planVersionChanges(
  repository: RepositoryWithConfig,
  packages: EditablePackage[],
  version: string,
  keepsCompatibility: (pkg: EditablePackage) => boolean,
  reporter: Reporter,
): FileChange[] {
  const tracked = new TrackedFiles(repository.root, reporter, repository.files);
  for (const pkg of packages) {
    const bump = (): string => bumpManifest(pkg.source, version, keepsCompatibility(pkg));
    tracked.update(tracked.toGitPath(pkg.manifestPath), bump, pkg.manifestFile);
  }
  const moving = packages.map((pkg) => ({
    ...pkg,
    move: describeMove(pkg, version),
    gitFolder: tracked.toGitPath(pkg.files.folder),
  }));
  const checks = [
    ...bumpAllPinnedVersions(tracked, moving, version),
    ...bumpBuildFiles(tracked, moving, version),
    ...bumpConfiguredFiles(repository, tracked, moving, version),
  ];
  const isTurnedOff = packages.every(
    ({ files }) => repository.loadConfig(files).settings?.['version-file-mismatch'] === 'off',
  );
  if (!isTurnedOff) warnOfVersionsThatStay(tracked, checks, version);
  return tracked.listChanges();
}
