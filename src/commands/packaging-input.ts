/** Loads the packages and the options of `rep132 debian` and `rep132 rpm`. */
import type { Changelog, Pending, Person } from '../changelog/model';
import { makeConfigLoader } from '../config/load';
import { loadConvertible } from '../emit/load/convertible';
import { makeSnapshotCommitReader } from '../emit/load/snapshot-commit';
import { makeTagDateReader } from '../emit/load/tag-dates';
import type { EntryOptions } from '../emit/packaging/entry-warnings';
import { parseMaintainer, parseReleasers, requireValidOptions } from '../emit/packaging/option-values';
import type { DebianOptions, UpdateOptions } from '../emit/packaging/options';
import { now, sourceDateEpoch } from '../host/clock';
import { readAndParse, readFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { InputError, throwIfError, tryOrError, type Warning } from '../text/errors';
import type { PackageFiles } from '../workspace/find-packages';
import type { CommandOptions } from './command';

export interface PackagingCommandOptions
  extends
    CommandOptions,
    Pick<DebianOptions, 'name' | 'rosDistro' | 'increment' | 'date' | 'limit' | 'distribution' | 'urgency' | 'native'> {
  path?: string;
  output?: string;
  outputDir?: string;
  /** The file to add entries to. If `path` is a folder of packages, this is relative to each package. */
  update?: string;
  /** `Name <name@example.org>`, or the same as an object. */
  maintainer?: string | Person;
  releaserHistory?: string;
  template?: string;
  strict?: boolean;
  /** Puts the pending section on top, as a version made from HEAD. */
  snapshot?: boolean;
  /** With `snapshot`: adds the new commits to its entry. CHANGELOG.rst is not changed. */
  generate?: boolean;
  printContext?: boolean;
}

export interface LoadedPackage {
  files: PackageFiles;
  /** The file that a message names, unless it is about another one. */
  file: string;
  changelog: Changelog | null;
  options: DebianOptions & UpdateOptions & Pick<EntryOptions, 'warnedSnapshots'>;
}

/** Turns the flags into the options that are the same for every package, and reads the files that they name. */
function loadSharedOptions(flags: PackagingCommandOptions): DebianOptions {
  const options = {
    ...flags,
    maintainer: flags.maintainer === undefined ? undefined : parseMaintainer(flags.maintainer),
    snapshot: undefined,
    releasers: flags.releaserHistory === undefined ? undefined : readAndParse(flags.releaserHistory, parseReleasers),
    template: flags.template === undefined ? undefined : readFile(flags.template).text,
    sourceDateEpoch: sourceDateEpoch(),
    now: now(),
  };
  requireValidOptions(options);
  return options;
}

/** The releases stay those of the file, so that the lines in warnings are right. */
function withPending(changelog: Changelog | null, pending: Pending): Changelog {
  return { package: null, releases: [], ...changelog, pending: { ...pending, line: changelog?.pending?.line ?? 1 } };
}

/** Returns a function that loads one package, perhaps with a drafted pending section. It reads what they share only once. */
export function makePackageLoader(
  path: string,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): (files: PackageFiles, drafted: Pending | undefined) => LoadedPackage {
  const shared = loadSharedOptions(flags);
  const loadConfig = makeConfigLoader();
  const readTagDate = makeTagDateReader(reporter);
  const readSnapshotCommit = makeSnapshotCommitReader();
  const warnedSnapshots = new Set<string>();
  return (files, drafted) => {
    const checks = { rules: loadConfig(files).settings, strict: flags.strict };
    const { manifest, changelog } = loadConvertible(files, 'packaging', checks, reporter);
    const file = files.changelog ?? files.manifest ?? path;
    const options: LoadedPackage['options'] = {
      ...shared,
      manifest,
      warnedSnapshots,
      tagDate: (version) => readTagDate(files, flags.name ?? manifest?.name, version),
      snapshot: flags.snapshot ? readSnapshotCommit(files.folder) : undefined,
      onWarning: (warning: Warning & { file?: string }) => reporter.warn(warning.file ?? file, warning),
    };
    return { files, file, changelog: drafted ? withPending(changelog, drafted) : changelog, options };
  };
}

/** Runs `work`, and gives a file to an InputError that has none: the changelog if it has a line, else package.xml. */
export function withPackageFile<T>({ files, file }: LoadedPackage, work: () => T): T {
  const result = tryOrError(work);
  if (result instanceof InputError) result.file ??= result.line === undefined ? (files.manifest ?? file) : file;
  return throwIfError<T>(result);
}
