/**
 * Finds what the rules need to know about the repository around each package. Outside git, packages with the same
 * parent folder count as one repository.
 */
import { dirname } from 'node:path';
import { NO_VERSION } from '../../changelog/version';
import { absolute, isInside, makeUpwardSearch, pathFrom } from '../../host/paths';
import { getOrCreate, groupBy, mostCommon } from '../../text/collections';
import { unlessError } from '../../text/errors';
import { makeChangelogAboveSearch, type PackageFiles } from '../../workspace/find-packages';
import type { ManifestFile, Package } from '../../workspace/package';
import type { Neighbours } from '../facts';

type NeighboursByPackage = Map<PackageFiles, Neighbours>;
type FindGitRoot = (folder: string) => string | undefined;

/** Compares the manifests of the packages of one repository. */
function addManifestFacts(packages: Package[], neighbours: NeighboursByPackage): void {
  const manifests = packages.flatMap(({ manifest }) => unlessError(manifest)?.manifest ?? []);
  // New packages are at 0.0.0, and must not make those that are released look wrong.
  const versions = manifests.map(({ version }) => version);
  const majorityVersion = mostCommon(versions.filter((version) => version !== NO_VERSION));
  const majorityManifest = manifests.find(({ version }) => version === majorityVersion);
  const siblings = new Map<string, ManifestFile>();
  for (const { files, manifest } of packages) {
    const file = unlessError(manifest);
    const firstWithName = file && getOrCreate(siblings, file.manifest.name, () => file);
    const duplicatePath = firstWithName?.path === file?.path ? undefined : firstWithName?.path;
    neighbours.set(files, { majorityManifest, siblings, duplicatePath });
  }
}

/** The usual names of a folder that holds copies of other projects. */
const VENDOR_FOLDER =
  /^_?(?:(?:third|3rd)[-_]?part(?:y|ies)|vendor(?:s|ed)?|ext(?:ern(?:als?)?)?|deps|dependencies|libs?|libraries|contrib|submodules|subprojects|node_modules)(?:[-_]lib(?:s|raries)?)?$/i;

/** Whether a package is a copy of another project, which the changelog above it does not describe. */
function isVendored(folder: string, changelogAbove: string): boolean {
  const foldersBetween = pathFrom(dirname(changelogAbove), folder).split('/').slice(0, -1);
  return foldersBetween.some((name) => VENDOR_FOLDER.test(name));
}

/** Sets `changelogAbove`. Each such changelog is reported once, at the first of its own packages that has none. */
function findChangelogsAbove(neighbours: NeighboursByPackage, findGitRoot: FindGitRoot): void {
  const reported = new Set<string>();
  const findChangelogAbove = makeChangelogAboveSearch();
  for (const [{ folder, changelog, misnamed }, facts] of neighbours) {
    if (changelog !== undefined || misnamed !== undefined) continue;
    const topFolder = findGitRoot(folder) ?? (isInside('.', folder) ? '.' : dirname(folder));
    const path = findChangelogAbove(folder, topFolder);
    if (path === undefined || isVendored(folder, path)) continue;
    if (!reported.has(path)) facts.changelogAbove = path;
    reported.add(path);
  }
}

export function findNeighbours(packages: Package[]): NeighboursByPackage {
  const findGitRoot = makeUpwardSearch('.git');
  const repositories = groupBy(packages, ({ files }) => findGitRoot(files.folder) ?? dirname(absolute(files.folder)));
  const neighbours: NeighboursByPackage = new Map();
  for (const members of repositories.values()) addManifestFacts(members, neighbours);
  findChangelogsAbove(neighbours, findGitRoot);
  return neighbours;
}
