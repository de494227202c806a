/** Plans the edits that take packages to a new version. */
import { join } from 'node:path';
import { newestFirst } from '../../changelog/version';
import { displayPath, exists, isLinkOutOf, realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { BUILD_FILES, CARGO_MANIFEST, MANIFEST_NAME } from '../../manifest/file-names';
import { readManifest } from '../../manifest/parse';
import { groupBy } from '../../text/collections';
import type { FileChange } from '../../text/edit';
import { InputError, RunError, tryOrError, UserError } from '../../text/errors';
import { lineAt, quote } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import type { PackageFiles } from '../../workspace/find-packages';
import { BUILD_FILE_KINDS, bumpBuildFile } from '../build-files';
import type { DeclaredVersion, VersionMove } from '../format';
import { bumpManifest, bumpPins, pinsOf } from '../package-xml';
import { readToml, versionInTable } from '../parse-toml';
import { bumpAtPattern, versionsAtPattern, type VersionFilesConfig } from '../pattern';
import { bumpCargoWorkspaces, followCrates, readCargoFiles, type Tolerant } from './cargo-workspace';
import { belongsTo, configuredFiles } from './configured-files';
import { TrackedTexts } from './tracked-files';

interface VersionedRepository {
  root: string;
  loadConfig(files: PackageFiles): VersionFilesConfig;
}

interface MovingPackage extends EditablePackage {
  move: VersionMove;
}

/** A place to look, once all edits are made, for versions that are left behind. */
interface Lookout {
  path: string;
  versionsIn(text: string): DeclaredVersion[];
  why: string;
}

type Warn = Reporter['warn'];

/** For one file. A loose pattern can match every line of a long one. */
const MOST_WARNINGS = 10;
const NOT_THE_OLD_ONE = "since it is not the package's old version. If it should follow package.xml, set it by hand.";

function moveOf({ manifest, layout }: EditablePackage, to: string): VersionMove {
  const releases = (layout?.releases ?? []).flatMap(({ heading: { version } }) => (version ? [{ version }] : []));
  const [last] = releases.filter(({ version }) => version !== to).sort(newestFirst);
  return { from: manifest.version, released: last?.version, to };
}

function bumpBuildFiles(
  texts: TrackedTexts,
  packages: MovingPackage[],
  version: string,
  tolerant: Tolerant,
): Lookout[] {
  const hasCrates = packages.some(({ files }) => texts.has(join(files.folder, CARGO_MANIFEST)));
  const cargoFiles = hasCrates ? readCargoFiles(texts) : [];
  const lookouts = packages.flatMap(({ files, manifest, move }) =>
    BUILD_FILES.flatMap((name): Lookout[] => {
      const path = join(files.folder, name);
      if (!texts.has(path)) return [];
      tolerant(() => texts.update(path, (text) => bumpBuildFile(name, text, manifest, move)));
      const versionsIn: Lookout['versionsIn'] = (text) =>
        BUILD_FILE_KINDS[name].versionsIn(text).filter(({ ofEnvironment }) => !ofEnvironment);
      return [{ path, versionsIn, why: NOT_THE_OLD_ONE }];
    }),
  );
  const moves = new Map(packages.map(({ files, move }) => [realPath(files.folder), move]));
  const workspaces = bumpCargoWorkspaces(texts, cargoFiles, moves, version).map((path): Lookout => ({
    path,
    versionsIn: (text) => versionInTable(readToml(text), 'workspace.package'),
    why: 'since the packages that inherit it are not all released from it. Set it by hand if it should move.',
  }));
  followCrates(texts, cargoFiles, version, tolerant);
  return [...lookouts, ...workspaces];
}

/** A package that is not released keeps its `version_eq`, and so is only looked at. */
function bumpAllPins(texts: TrackedTexts, packages: MovingPackage[], version: string): Lookout[] {
  const moves = new Map(packages.map(({ manifest, move }) => [manifest.name, move]));
  for (const { manifestPath, source } of packages)
    if (pinsOf(source).length > 0) texts.update(manifestPath, (text) => bumpPins(text, moves, version));
  const versionsIn: Lookout['versionsIn'] = (text) =>
    text.includes('version_eq') ? pinsOf(readManifest(text)).filter(({ name }) => moves.has(name)) : [];
  const why = 'so this version_eq does not fit the release. Set it by hand.';
  return texts.named(MANIFEST_NAME).map((path) => ({ path, versionsIn, why }));
}

function bumpConfiguredFiles(
  { root, loadConfig }: VersionedRepository,
  texts: TrackedTexts,
  packages: MovingPackage[],
  version: string,
): Lookout[] {
  return [...groupBy(packages, ({ files }) => loadConfig(files).file)].flatMap(([configPath, members]) =>
    (members[0] ? configuredFiles(loadConfig(members[0].files)) : []).flatMap((configured): Lookout[] => {
      const { path, pattern } = configured;
      const moves = members.filter(({ files }) => belongsTo(configured, files.folder)).map(({ move }) => move);
      const named = `${configPath} names this under release.versionFiles`;
      if (!exists(path)) throw new RunError(`${named}, but it does not exist. Correct the path.`, { file: path });
      if (isLinkOutOf(root, path))
        throw new RunError(`${named}, but it is outside the repository's files. Remove that entry.`, { file: path });
      if (moves.length === 0) return [];
      const versionsIn: Lookout['versionsIn'] = (text) => versionsAtPattern(text, pattern);
      if (texts.read(path, versionsIn).length === 0)
        throw new InputError(`${named}, but ${quote(pattern)} matches nothing in it. Correct the pattern.`, {
          file: path,
        });
      if (!texts.has(path)) return [{ path, versionsIn, why: 'since git does not track this file. Commit it first.' }];
      texts.update(path, (text) => bumpAtPattern(text, pattern, moves, version));
      return [{ path, versionsIn, why: NOT_THE_OLD_ONE }];
    }),
  );
}

function warnOfLeftovers(texts: TrackedTexts, lookouts: Lookout[], version: string, warn: Warn): void {
  // 1.2 is not behind 1.2.3.
  const isLeft = ({ value }: DeclaredVersion): boolean => !`${version}.`.startsWith(`${value}.`);
  for (const { path, versionsIn, why } of lookouts) {
    // A file that cannot be read has had its warning, if it is a package's own.
    tryOrError(() =>
      texts.read(path, (text) => {
        for (const { start, value } of versionsIn(text).filter(isLeft).slice(0, MOST_WARNINGS)) {
          warn(displayPath(realPath(path)), {
            message: `the version ${quote(value)} stays, ${why}`,
            line: lineAt(text, start),
          });
        }
      }),
    );
  }
}

/**
 * Every edit that takes `packages` to `version`: one change for each real file, by its own path. Beside each
 * package.xml, only files that git tracks are changed. It throws for a configured file that is missing or has no match.
 */
export function planVersionChanges(
  repository: VersionedRepository,
  packages: EditablePackage[],
  version: string,
  keepsCompatibility: (own: EditablePackage) => boolean,
  reporter: Reporter,
): FileChange[] {
  const warned = new Set<string>();
  const warn: Warn = (file, warning) => {
    const place = `${file}:${warning.line}`;
    if (!warned.has(place)) reporter.warn(file, warning);
    warned.add(place);
  };
  const tolerant: Tolerant = (step) => {
    const result = tryOrError(step);
    if (result instanceof UserError)
      warn(result.file, { message: `any version in this file stays: ${result.message}`, line: result.line });
  };

  const texts = new TrackedTexts(repository.root);
  const moving = packages.map((own) => ({ ...own, move: moveOf(own, version) }));
  for (const own of packages)
    texts.update(own.manifestPath, () => bumpManifest(own.source, version, keepsCompatibility(own)), own.manifestFile);
  const lookouts = [
    ...bumpAllPins(texts, moving, version),
    ...bumpBuildFiles(texts, moving, version, tolerant),
    ...bumpConfiguredFiles(repository, texts, moving, version),
  ];
  warnOfLeftovers(texts, lookouts, version, warn);
  return texts.changed();
}
