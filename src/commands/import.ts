import { basename, dirname, join } from 'node:path';
import { parseLayout } from '../changelog/layout';
import { warnAboutGuessedEncoding } from '../emit/load/convertible';
import { absolute, displayPath, exists, realPath } from '../host/paths';
import { readFile, STDIN } from '../host/read';
import type { Reporter } from '../host/reporter';
import { isStream } from '../host/streams';
import { detectFormat, importChangelog, type ImportChangelogOptions, type ImportFormat } from '../import/import';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import { inFile, InputError, RunError, throwIfError } from '../text/errors';
import { plural } from '../text/strings';
import { findEnclosingPackage } from '../workspace/find-packages';
import { loadPackage } from '../workspace/package';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import { writeOrReturn, type TextResult } from './output';

export interface ImportOptions extends CommandOptions {
  /** The file to import, or `-` for standard input. */
  path: string;
  from?: ImportFormat;
  output?: string;
  force?: boolean;
  name?: string;
}

/** The folder of the package that a file belongs to. */
function findPackageFolder(path: string): string {
  const folder = absolute(dirname(path));
  return basename(folder) === 'debian' && !exists(join(folder, MANIFEST_NAME)) ? dirname(folder) : folder;
}

/** The changelog of the package that a file is in. Outside a package, it is beside the file or its debian folder. */
function findDefaultOutput(path: string): string {
  const folder = findPackageFolder(path);
  return displayPath(join(findEnclosingPackage(folder, () => undefined)?.folder ?? folder, CHANGELOG_NAME));
}

/** The name in the first of these folders that has a package.xml, or else of the first package that one of them is in. */
function readPackageName(folders: string[]): string | undefined {
  const packages = folders.flatMap((folder) => findEnclosingPackage(folder, () => undefined) ?? []);
  const files = packages.find(({ folder }) => folders.map(realPath).includes(realPath(folder))) ?? packages[0];
  return files && throwIfError(loadPackage(files).manifest)?.manifest.name;
}

function requireSafeOutput(output: string, input: string, force: boolean | undefined): void {
  if (!exists(output)) return;
  if (realPath(output) === realPath(input))
    throw new RunError(
      'this is the file being imported, so it cannot be the output. Name another file with --output.',
      { file: output },
    );
  if (!force)
    throw new RunError('this file exists already. Replace it with --force, or name another with --output.', {
      file: output,
    });
}

/** Like `importChangelog`, but an error in the text names the file. An error in an option does not. */
function convertFile(file: string, text: string, options: ImportChangelogOptions): string {
  try {
    return importChangelog(text, options);
  } catch (error) {
    if (error instanceof InputError) error.file = file;
    throw error;
  }
}

function importFile({ path, ...options }: ImportOptions, reporter: Reporter): TextResult {
  const file = path === '-' ? STDIN : path;
  const output = options.output ?? (path === '-' ? '-' : findDefaultOutput(path));
  const decoded = readFile(file);
  warnAboutGuessedEncoding(file, decoded, reporter);
  const from = options.from ?? inFile(file, () => detectFormat(decoded.text, file));
  const writesFile = output !== '-' && !isStream(output);
  if (writesFile) requireSafeOutput(output, file, options.force);

  const paths = (writesFile ? [path, output] : [path]).filter((each) => each !== '-');
  const folders = (paths.length > 0 ? paths : [CHANGELOG_NAME]).map(findPackageFolder);
  const text = convertFile(file, decoded.text, {
    from,
    name: options.name ?? readPackageName(folders),
    fallbackName: basename(folders.at(-1) ?? ''),
    onWarning: (warning) => reporter.warn(file, warning),
  });
  const delivered = writeOrReturn(text, output);
  if (output !== '-') reporter.note(`Wrote ${plural(parseLayout(text).parts.length, 'section')} to ${output}.`);
  return delivered;
}

/** The command `import`. The function cannot have that name, because it is a keyword. */
export function importCommand(cwd: string, options: ImportOptions): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => importFile(options, reporter));
}
