/** What `rep132 debian` and `rep132 rpm` do. */
import { join } from 'node:path';
import type { Changelog } from '../changelog/model';
import { readPerson, signingProblem } from '../changelog/people';
import { makeConfigLoader } from '../config/load';
import { loadConvertible } from '../emit/load/convertible';
import { makeSnapshotCommitReader } from '../emit/load/snapshot-commit';
import { makeTagDateReader } from '../emit/load/tag-dates';
import { parseReleasers } from '../emit/packaging/option-values';
import type { DebianOptions, UpdateOptions } from '../emit/packaging/options';
import { now, sourceDateEpoch } from '../host/clock';
import { readAndParse, readFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { writeFiles } from '../host/write';
import { applyEdits, type Edit } from '../text/edit';
import { encodeWithEdits, newText, type Decoded } from '../text/encoding';
import { InputError, RunError, throwIfError, tryOrError, UserError, type Warning } from '../text/errors';
import { quote, toJson } from '../text/strings';
import { findWorkspace, type PackageFiles } from '../workspace/find-packages';
import { requireApart, type CommandOptions } from './command';
import { deliver, withTemplate, type TextResult } from './output';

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

export interface Format<Context> {
  folder: string;
  context(changelog: Changelog | null, options: DebianOptions): Context;
  text(context: Context, template?: string): string;
  readExisting(path: string): Decoded | undefined;
  edits(existing: string, changelog: Changelog | null, options: DebianOptions & UpdateOptions): Edit[];
}

function sharedOptions(flags: PackagingCommandOptions): DebianOptions {
  const maintainer = flags.maintainer === undefined ? undefined : readPerson(flags.maintainer);
  if (flags.maintainer !== undefined && (!maintainer || signingProblem(maintainer))) {
    const problem = maintainer ? signingProblem(maintainer) : 'is not a name and an address';
    throw new RunError(
      `the maintainer ${quote(flags.maintainer)} ${problem}. Write --maintainer "Name <name@example.org>".`,
    );
  }
  return {
    ...flags,
    maintainer,
    snapshot: undefined,
    releasers: flags.releaserHistory === undefined ? undefined : readAndParse(flags.releaserHistory, parseReleasers),
    template: flags.template === undefined ? undefined : readFile(flags.template).text,
    sourceDateEpoch: sourceDateEpoch(),
    now: now(),
  };
}

export function runPackaging<Context extends { name: string }>(
  format: Format<Context>,
  flags: PackagingCommandOptions,
  reporter: Reporter,
): TextResult {
  const { path = '.' } = flags;
  requireApart(flags, 'output', 'outputDir');
  requireApart(flags, 'update', 'output', 'outputDir', 'printContext');
  const { packages } = findWorkspace(path, reporter.error);
  reporter.progress({ packages: packages.length });
  if (packages.length > 1 && (flags.outputDir === undefined || flags.name !== undefined)) {
    const mend = flags.name === undefined ? 'Name one of them, or use --output-dir.' : '--name fits one package only.';
    throw new RunError(`there are ${packages.length} packages here. ${mend}`, { file: path });
  }
  const shared = sharedOptions(flags);
  const [configOf, tagDates, commitOf] = [makeConfigLoader(), makeTagDateReader(), makeSnapshotCommitReader()];
  const folders = new Map<string, string>();

  const convert = (files: PackageFiles): TextResult => {
    const { manifest, changelog } = loadConvertible(
      files,
      'packaging',
      { rules: configOf(files).settings, strict: flags.strict },
      reporter,
    );
    const file = files.changelog ?? files.manifest ?? path;
    const options: DebianOptions & UpdateOptions = {
      ...shared,
      manifest,
      tagDate: tagDates(files, flags.name ?? manifest?.name),
      snapshot: flags.snapshot ? commitOf(files.folder) : undefined,
      file: flags.update,
      onWarning: (warning: Warning & { file?: string }) => reporter.warn(warning.file ?? file, warning),
    };
    const blaming = <T>(work: () => T): T => {
      const result = tryOrError(work);
      // An error with a line is in the changelog. One without is in the manifest or, if it is no InputError, in a flag.
      if (result instanceof InputError) result.file ??= result.line === undefined ? (files.manifest ?? file) : file;
      return throwIfError<T>(result);
    };
    if (flags.update !== undefined) {
      const before = format.readExisting(flags.update) ?? newText('');
      // The emitters refuse the mark, as dpkg and rpm do. UTF-16 is no better to them without one.
      const mark = before.bom || before.encoding.startsWith('utf-16') ? '\ufeff' : '';
      return applyUpdate(
        flags.update,
        before,
        blaming(() => format.edits(mark + before.text, changelog, options)),
        reporter,
      );
    }
    const context = blaming(() => format.context(changelog, options));
    const text = flags.printContext ? toJson(context) : format.text(context, shared.template);
    if (flags.outputDir === undefined) return deliver(text, flags.output);
    const other = folders.get(context.name);
    if (other !== undefined) {
      throw new InputError(
        `the package in ${other} is named ${context.name} too, so this one is not written. Rename or ignore one.`,
        { file: files.manifest },
      );
    }
    folders.set(context.name, files.folder);
    return deliver(text, join(flags.outputDir, context.name, format.folder, 'changelog'));
  };

  const results = packages.flatMap((files) => {
    const result = tryOrError(() => withTemplate(flags.template, () => convert(files)));
    if (!(result instanceof UserError)) return [result];
    // A wrong flag or template would fail for every package alike.
    if (result.file === undefined || result.file === flags.template) throw result;
    reporter.error(result);
    return [];
  });
  return { text: results.map(({ text }) => text).join(''), written: results.flatMap(({ written }) => written) };
}

function applyUpdate(path: string, before: Decoded, edits: Edit[], reporter: Reporter): TextResult {
  const isChanged = applyEdits(before.text, edits) !== before.text;
  if (isChanged) writeFiles([{ path, bytes: encodeWithEdits(before, edits) }]);
  reporter.note(isChanged ? `Updated ${path}.` : `${path} has every entry already.`);
  return { text: '', written: isChanged ? [path] : [] };
}
