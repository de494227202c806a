/** The steps that `rep132 debian` and `rep132 rpm` share. */
import { join } from 'node:path';
import type { Changelog, Person } from '../changelog/model';
import { parsePerson, signingProblem } from '../changelog/people';
import { makeConfigLoader } from '../config/load';
import { loadConvertible } from '../emit/load/convertible';
import { makeSnapshotCommitReader } from '../emit/load/snapshot-commit';
import { makeTagDateReader } from '../emit/load/tag-dates';
import { parseReleasers } from '../emit/packaging/option-values';
import type { DebianOptions, UpdateOptions } from '../emit/packaging/options';
import { now, sourceDateEpoch } from '../host/clock';
import { readAndParse, readFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { isStream } from '../host/streams';
import { writeFiles } from '../host/write';
import { applyEdits, encodeWithEdits, type Edit } from '../text/edit';
import { newUtf8File, type Decoded } from '../text/encoding';
import { InputError, RunError, throwIfError, tryOrError, UserError, type Warning } from '../text/errors';
import { quote, toJson } from '../text/strings';
import { findWorkspace, type PackageFiles } from '../workspace/find-packages';
import { requireApart, type CommandOptions } from './command';
import { withTemplateFile, writeOrReturn, type TextResult } from './output';

export interface PackagingCommandOptions
  extends
    CommandOptions,
    Pick<DebianOptions, 'name' | 'rosDistro' | 'increment' | 'date' | 'limit' | 'distribution' | 'urgency' | 'native'> {
  path?: string;
  output?: string;
  outputDir?: string;
  /** The file to add entries to. */
  update?: string;
  maintainer?: string;
  releaserHistory?: string;
  template?: string;
  strict?: boolean;
  /** Puts the pending section on top, as a version made from HEAD. */
  snapshot?: boolean;
  printContext?: boolean;
}

/** The parts that differ between Debian and RPM. */
export interface PackagingFormat<Context> {
  /** The folder for each package's changelog under `--output-dir`. */
  folder: string;
  context(changelog: Changelog | null, options: DebianOptions): Context;
  text(context: Context, template?: string): string;
  readExisting(path: string): Decoded | undefined;
  edits(existing: string, changelog: Changelog | null, options: DebianOptions & UpdateOptions): Edit[];
}

type PackageOptions = DebianOptions & UpdateOptions;

interface LoadedPackage {
  files: PackageFiles;
  /** The file that a message names, unless it is about another one. */
  file: string;
  changelog: Changelog | null;
  options: PackageOptions;
}

function parseMaintainer(flag: string): Person {
  const maintainer = parsePerson(flag);
  const problem = maintainer ? signingProblem(maintainer) : 'is not a name and an address';
  if (maintainer && !problem) return maintainer;
  throw new RunError(`the maintainer ${quote(flag)} ${problem}. Write --maintainer "Name <name@example.org>".`);
}

/** Turns the flags into the options that are the same for every package, and reads the files that they name. */
function loadSharedOptions(flags: PackagingCommandOptions): DebianOptions {
  return {
    ...flags,
    maintainer: flags.maintainer === undefined ? undefined : parseMaintainer(flags.maintainer),
    snapshot: undefined,
    releasers: flags.releaserHistory === undefined ? undefined : readAndParse(flags.releaserHistory, parseReleasers),
    template: flags.template === undefined ? undefined : readFile(flags.template).text,
    sourceDateEpoch: sourceDateEpoch(),
    now: now(),
  };
}

function findPackagesToConvert(path: string, flags: PackagingCommandOptions, reporter: Reporter): PackageFiles[] {
  const { packages } = findWorkspace(path, reporter.error);
  reporter.progress({ packages: packages.length });
  if (packages.length > 1 && (flags.outputDir === undefined || flags.name !== undefined)) {
    const advice =
      flags.name === undefined
        ? 'Give the folder of one of them, or use --output-dir.'
        : '--name works with one package only. Give the folder of that package.';
    throw new RunError(`there are ${packages.length} packages here. ${advice}`, { file: path });
  }
  return packages;
}

/** Returns a function that loads one package. It reads what the packages share only once. */
function makePackageLoader(
  path: string,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): (files: PackageFiles) => LoadedPackage {
  const shared = loadSharedOptions(flags);
  const loadConfig = makeConfigLoader();
  const readTagDate = makeTagDateReader(reporter);
  const readSnapshotCommit = makeSnapshotCommitReader();
  return (files) => {
    const checks = { rules: loadConfig(files).settings, strict: flags.strict };
    const { manifest, changelog } = loadConvertible(files, 'packaging', checks, reporter);
    const file = files.changelog ?? files.manifest ?? path;
    const options: PackageOptions = {
      ...shared,
      manifest,
      tagDate: (version) => readTagDate(files, flags.name ?? manifest?.name, version),
      snapshot: flags.snapshot ? readSnapshotCommit(files.folder) : undefined,
      file: flags.update,
      onWarning: (warning: Warning & { file?: string }) => reporter.warn(warning.file ?? file, warning),
    };
    return { files, file, changelog, options };
  };
}

/** Runs `work`, and gives a file to an InputError that has none: the changelog if it has a line, else package.xml. */
function withPackageFile<T>({ files, file }: LoadedPackage, work: () => T): T {
  const result = tryOrError(work);
  if (result instanceof InputError) result.file ??= result.line === undefined ? (files.manifest ?? file) : file;
  return throwIfError<T>(result);
}

function updateFile<Context>(
  format: PackagingFormat<Context>,
  path: string,
  pkg: LoadedPackage,
  reporter: Reporter,
): TextResult {
  if (isStream(path))
    throw new RunError('this is a pipe or a device, which cannot be updated. Name a file, or use --output.', {
      file: path,
    });
  const before = format.readExisting(path) ?? newUtf8File('');
  // dpkg and rpm cannot read a byte order mark or UTF-16. The mark makes `format.edits` report either of them.
  const mark = before.bom || before.encoding.startsWith('utf-16') ? '\ufeff' : '';
  const edits = withPackageFile(pkg, () => format.edits(mark + before.text, pkg.changelog, pkg.options));
  const isChanged = applyEdits(before.text, edits) !== before.text;
  if (isChanged) writeFiles([{ path, bytes: encodeWithEdits(before, edits) }]);
  reporter.note(isChanged ? `Updated ${path}.` : `${path} has every entry already.`);
  return { text: '', written: isChanged ? [path] : [] };
}

/** Records the name in `foldersByName`. Throws if it is taken, because one output file would replace the other. */
function requireUniqueName(name: string, files: PackageFiles, foldersByName: Map<string, string>): void {
  const other = foldersByName.get(name);
  if (other !== undefined) {
    throw new InputError(
      `the package in ${other} is named ${name} too, so this one is not written. Rename or ignore one.`,
      { file: files.manifest },
    );
  }
  foldersByName.set(name, files.folder);
}

export function runPackaging<Context extends { name: string }>(
  format: PackagingFormat<Context>,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): TextResult {
  const { path = '.' } = flags;
  requireApart(flags, 'output', 'outputDir');
  requireApart(flags, 'update', 'output', 'outputDir', 'printContext');
  const packages = findPackagesToConvert(path, flags, reporter);
  const load = makePackageLoader(path, flags, reporter);
  const foldersByName = new Map<string, string>();

  const convert = (pkg: LoadedPackage): TextResult => {
    if (flags.update !== undefined) return updateFile(format, flags.update, pkg, reporter);
    const context = withPackageFile(pkg, () => format.context(pkg.changelog, pkg.options));
    const text = flags.printContext ? toJson(context) : format.text(context, pkg.options.template);
    if (flags.outputDir === undefined) return writeOrReturn(text, flags.output);
    requireUniqueName(context.name, pkg.files, foldersByName);
    return writeOrReturn(text, join(flags.outputDir, context.name, format.folder, 'changelog'));
  };

  const results = packages.flatMap((files) => {
    const result = tryOrError(() => withTemplateFile(flags.template, () => convert(load(files))));
    if (!(result instanceof UserError)) return [result];
    // A wrong flag or template would fail in the same way for every package, so the command stops.
    if (result.file === undefined || result.file === flags.template) throw result;
    reporter.error(result);
    return [];
  });
  return { text: results.map(({ text }) => text).join(''), written: results.flatMap(({ written }) => written) };
}
