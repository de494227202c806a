/** What `rep132 debian` and `rep132 rpm` do. */
import { join } from 'node:path';
import type { Changelog } from '../changelog/model';
import { readPerson, signingProblem } from '../changelog/people';
import type { DebianOptions } from '../emit/packaging/options';
import { parseReleasers } from '../emit/packaging/releasers';
import type { UpdateOptions } from '../emit/packaging/update';
import { now, sourceDateEpoch } from '../host/clock';
import { readFile, readWith } from '../host/read';
import { findWorkspace, type PackageFiles } from '../host/find-packages';
import type { Decoded } from '../text/encoding';
import { inFile, InputError, orRefusal, RunError, UserError, type Warning } from '../text/errors';
import { quote, toJson } from '../text/strings';
import { applyChanges } from '../workspace/changes';
import { configFinder } from '../workspace/config';
import { loadConvertible } from '../workspace/convertible';
import { tagDateFinder } from '../workspace/tag-dates';
import { requireApart, type CommandOptions } from './command';
import { deliver, withTemplate, type TextResult } from './output';
import type { Reporter } from '../host/messages';

export interface PackagingCommandOptions
  extends
    CommandOptions,
    Pick<DebianOptions, 'name' | 'rosDistro' | 'increment' | 'date' | 'limit' | 'distribution' | 'urgency'> {
  path?: string;
  output?: string;
  outputDir?: string;
  /** The file to add entries to. */
  update?: string;
  maintainer?: string;
  releaserHistory?: string;
  template?: string;
  strict?: boolean;
  printContext?: boolean;
}

export interface Format<Context> {
  folder: string;
  context(changelog: Changelog | null, options: DebianOptions): Context;
  text(context: Context, template?: string): string;
  readExisting(path: string): Decoded | undefined;
  update(existing: string, context: Context, options: UpdateOptions): string;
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
    releasers: flags.releaserHistory === undefined ? undefined : readWith(flags.releaserHistory, parseReleasers),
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
  const [configOf, tagDates] = [configFinder(), tagDateFinder()];
  const folders = new Map<string, string>();

  const convert = (files: PackageFiles): TextResult => {
    const { manifest, changelog } = loadConvertible(
      files,
      'packaging',
      { rules: configOf(files).settings, strict: flags.strict },
      reporter,
    );
    const file = files.changelog ?? files.manifest ?? path;
    const tagDate = tagDates(files, flags.name ?? manifest?.name);
    const onWarning = (warning: Warning): void => reporter.warn(file, warning);
    const context = orRefusal(() => format.context(changelog, { ...shared, manifest, tagDate, onWarning }));
    if (context instanceof UserError) {
      // An error with a line is in the changelog. One without is in the manifest or, if it is no InputError, in a flag.
      if (context instanceof InputError) context.file = context.line === undefined ? (files.manifest ?? file) : file;
      throw context;
    }
    if (flags.update !== undefined) return update(format, flags.update, context, shared.template, reporter);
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
    const result = orRefusal(() => withTemplate(flags.template, () => convert(files)));
    if (!(result instanceof UserError)) return [result];
    // A wrong flag or template would fail for every package alike.
    if (result.file === undefined || result.file === flags.template) throw result;
    reporter.error(result);
    return [];
  });
  return { text: results.map(({ text }) => text).join(''), written: results.flatMap(({ written }) => written) };
}

function update<Context>(
  format: Format<Context>,
  path: string,
  context: Context,
  template: string | undefined,
  reporter: Reporter,
): TextResult {
  const before = format.readExisting(path);
  const onWarning = (warning: Warning): void => reporter.warn(path, warning);
  const after = inFile(path, () => format.update(before?.text ?? '', context, { template, onWarning }));
  applyChanges([{ path, before, after }]);
  reporter.note(after === before?.text ? `${path} has every entry already.` : `Updated ${path}.`);
  return { text: '', written: after === before?.text ? [] : [path] };
}
