/** The steps that `rep132 debian` and `rep132 rpm` share. */
import { join } from 'node:path';
import type { Changelog } from '../changelog/model';
import type { DebianOptions } from '../emit/packaging/options';
import { readIfPresent } from '../host/read';
import type { Reporter } from '../host/reporter';
import { isStream } from '../host/streams';
import { InputError, RunError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import { toJson } from '../text/strings';
import { findWorkspace, type PackageFiles, type Workspace } from '../workspace/find-packages';
import { requireApart } from './command';
import { isFile, withTemplateFile, writeOrReturn, type TextResult } from './output';
import {
  makePackageLoader,
  withPackageFile,
  type LoadedPackage,
  type PackagingCommandOptions,
} from './packaging-input';
import { findFilesToUpdate, summarizeUpdates, updateFile, type FileUpdater } from './packaging-update';

/** The parts that differ between Debian and RPM. */
export interface PackagingFormat<Context> extends FileUpdater {
  /** The folder for each package's changelog under `--output-dir`. */
  folder: string;
  /** The flag that updates a file. */
  updateFlag: string;
  context(changelog: Changelog | null, options: DebianOptions): Context;
  text(context: Context, template?: string): string;
  findTopVersion(text: string): string | undefined;
  compareVersions(a: string, b: string): number;
}

function findPackagesToConvert(
  path: string,
  updateFlag: string,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): Workspace {
  const workspace = findWorkspace(path, reporter.error);
  const count = workspace.packages.length;
  reporter.progress({ packages: count });
  if (count > 1 && ((flags.outputDir ?? flags.update) === undefined || flags.name !== undefined)) {
    const advice =
      flags.name === undefined
        ? `Give the folder of one of them, or use --output-dir or ${updateFlag}.`
        : '--name works with one package only. Give the folder of that package.';
    throw new RunError(`there are ${count} packages here. ${advice}`, { file: path });
  }
  return workspace;
}

/** Writes `--output`. apt and dnf do not upgrade to a lower version, so it warns if the file had a higher one. */
function writeOutput<Context>(
  format: PackagingFormat<Context>,
  text: string,
  output: string | undefined,
  reporter: Reporter,
): TextResult {
  const existing = isFile(output) && !isStream(output) ? tryOrUndefined(() => readIfPresent(output)) : undefined;
  const result = writeOrReturn(text, output);
  const before = existing && format.findTopVersion(existing.text);
  const after = before && format.findTopVersion(text);
  if (before && after && format.compareVersions(after, before) < 0) {
    reporter.warn(output, {
      message: `this file had the version ${before}, and now has the lower version ${after}. To keep the version of a file, use ${format.updateFlag} in place of --output, or give --increment.`,
    });
  }
  return result;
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

function requireCompatibleFlags(flags: PackagingCommandOptions): void {
  requireApart(flags, 'output', 'outputDir');
  requireApart(flags, 'update', 'output', 'outputDir', 'printContext');
  if (flags.generate && !flags.snapshot)
    throw new RunError('--generate drafts the entry of a snapshot. Add --snapshot, or leave it out.');
}

export async function runPackaging<Context extends { name: string }>(
  format: PackagingFormat<Context>,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): Promise<TextResult> {
  const { path = '.', update } = flags;
  requireCompatibleFlags(flags);
  const workspace = findPackagesToConvert(path, format.updateFlag, flags, reporter);
  const load = makePackageLoader(path, flags, reporter);
  const toUpdate = update === undefined ? undefined : findFilesToUpdate(update, workspace, path);
  const wanted = toUpdate ? [...toUpdate.paths.keys()] : workspace.packages;
  const drafts = flags.generate
    ? await (await import('./snapshot-drafts')).draftSnapshots(wanted, reporter)
    : undefined;
  const foldersByName = new Map<string, string>();

  const convert = (pkg: LoadedPackage): TextResult => {
    const file = toUpdate?.paths.get(pkg.files);
    if (file !== undefined) return { text: '', written: updateFile(format, file, pkg) ? [file] : [] };
    const context = withPackageFile(pkg, () => format.context(pkg.changelog, pkg.options));
    const text = flags.printContext ? toJson(context) : format.text(context, pkg.options.template);
    if (flags.outputDir === undefined) return writeOutput(format, text, flags.output, reporter);
    requireUniqueName(context.name, pkg.files, foldersByName);
    return writeOrReturn(text, join(flags.outputDir, context.name, format.folder, 'changelog'));
  };

  const results = wanted.flatMap((files) => {
    if (drafts && !drafts.has(files)) return [];
    const result = tryOrError(() => withTemplateFile(flags.template, () => convert(load(files, drafts?.get(files)))));
    if (!(result instanceof UserError)) return [result];
    if (wanted.length > 1) result.file ??= toUpdate?.paths.get(files) ?? files.folder;
    // A wrong template would fail in the same way for every package, so the command stops.
    if (result.file === undefined || result.file === flags.template) throw result;
    reporter.error(result);
    return [];
  });
  const written = results.flatMap((result) => result.written);
  const summary = toUpdate && summarizeUpdates(toUpdate, written, results.length);
  if (summary) reporter.note(summary);
  return { text: results.map(({ text }) => text).join(''), written };
}
