/** Writes the files that make bloom call rep132 when it fills a release repository. */
import { basename, posix } from 'node:path';
import { BLOOM_TEMPLATE, isOurBloomTemplate } from '../emit/packaging/bloom-template';
import { absolute, displayPath, isFolder, isInside, makeUpwardSearch, pathFrom, realPath } from '../host/paths';
import { readIfPresent } from '../host/read';
import type { Reporter } from '../host/reporter';
import { writeFiles } from '../host/write';
import { InputError, RunError } from '../text/errors';
import { plural, quote } from '../text/strings';
import { findPackagesIn, type PackageFiles } from '../workspace/find-packages';
import { findWorkspaceRepositories } from '../workspace/repositories';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import type { TextResult } from './output';

export interface BloomOverlayOptions extends CommandOptions {
  /** The folder to write to, in a clone of the release repository. */
  dir: string;
  /** A place in the source repository. */
  path?: string;
}

const TRACKS = 'tracks.yaml';

/** bloom puts the paths of an overlay into shell commands without quotes. */
function requirePathForBloom(path: string, file: string): void {
  if (!/^[\w.][\w.+/-]*$/.test(path)) {
    throw new InputError(
      `bloom cannot use the path ${quote(path)} in an overlay. Use only the letters a to z, digits, "_", "-" and "." in the names of the folders.`,
      { file },
    );
  }
}

/** The folder that bloom exports, which outside git is `path` itself, and its packages. */
function findSource(path: string, reporter: Reporter): { sourceRoot: string; found: PackageFiles[] } {
  if (!isFolder(path)) throw new RunError('this is not a folder. Name the source repository.', { file: path });
  const sourceRoot = makeUpwardSearch('.git')(realPath(path)) ?? realPath(path);
  const found = findPackagesIn(sourceRoot, reporter.error);
  const [other] = findWorkspaceRepositories(sourceRoot, found)?.repositories.slice(-1) ?? [];
  if (!other) return { sourceRoot, found };
  throw new RunError(
    `this is a workspace, and each repository in it has its own release repository. Name one after DIR, such as ${other.path}.`,
    { file: path },
  );
}

/** The root of the release repository that `dir` is in. A new one has no tracks yet. */
function findReleaseRoot(dir: string, sourceRoot: string): string | undefined {
  const clone = makeUpwardSearch('.git')(realPath(dir));
  const isInOtherClone = clone !== undefined && !isInside(clone, sourceRoot);
  return makeUpwardSearch(TRACKS)(realPath(dir)) ?? (isInOtherClone ? clone : undefined);
}

/** Returns the path of the package's template. Throws if a person's template is there. */
function findTemplatePath(dir: string, sourceRoot: string, folder: string): string {
  const inOverlay = posix.join(pathFrom(sourceRoot, folder), 'debian/changelog.em');
  requirePathForBloom(inOverlay, folder);
  const path = displayPath(posix.join(dir, inOverlay));
  // The overlay would replace a template in the source repository too.
  for (const file of [path, posix.join(folder, 'debian/changelog.em')]) {
    const existing = readIfPresent(file);
    if (existing && !isOurBloomTemplate(existing.text))
      throw new InputError('rep132 did not write this template, so it does not replace it. Remove it first.', { file });
  }
  return path;
}

function runBloomOverlay({ dir, path = '.' }: BloomOverlayOptions, reporter: Reporter): TextResult {
  const { sourceRoot, found } = findSource(path, reporter);
  const releaseRoot = findReleaseRoot(dir, sourceRoot);
  if (realPath(dir) === releaseRoot || isInside(realPath(dir), sourceRoot)) {
    throw new RunError(
      'bloom copies all of this folder into the source, so it must be a folder of its own in the release repository. Name one, such as ../my_repo-release/overlay.',
      { file: dir },
    );
  }
  const setting = releaseRoot === undefined ? basename(absolute(dir)) : pathFrom(releaseRoot, realPath(dir));
  requirePathForBloom(setting, dir);
  const packages = found.filter(({ folder }) => !isInside(realPath(dir), folder));
  if (packages.length === 0)
    throw new RunError('this repository has no package.xml. Name the source repository after DIR.', { file: path });

  const paths = packages.flatMap(
    ({ folder }) => reporter.attempt(() => findTemplatePath(dir, sourceRoot, folder)) ?? [],
  );
  const written = paths.filter((each) => readIfPresent(each)?.text !== BLOOM_TEMPLATE);
  writeFiles(written.map((each) => ({ path: each, bytes: Buffer.from(BLOOM_TEMPLATE) })));
  if (paths.length === 0) return { text: '', written };
  const firstStep = releaseRoot === undefined ? 'Copy the folder to the root of the release repository. ' : '';
  reporter.note(
    `${dir} has the template for ${plural(paths.length, 'package')}. ${firstStep}Put this setting into the track in ${TRACKS}, then commit both on master and push:`,
  );
  // YAML would read a name such as 1.0 as a number.
  return { text: `patches: ${/^[a-z]/i.test(setting) ? setting : `'${setting}'`}\n`, written };
}

export function bloomOverlay(cwd: string, options: BloomOverlayOptions): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => runBloomOverlay(options, reporter));
}
