import { basename, dirname, join } from 'node:path';
import { readLayout } from '../changelog/layout';
import { warnOfGuessedEncoding } from '../emit/load/convertible';
import { absolute, exists, realPath, displayPath } from '../host/paths';
import { readFile, STDIN } from '../host/read';
import type { Reporter } from '../host/reporter';
import { importChangelog, type ImportFormat } from '../import/import';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import { InputError, tryOrError, throwIfError, RunError } from '../text/errors';
import { plural } from '../text/strings';
import { loadPackage } from '../workspace/package';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import { deliver, type TextResult } from './output';

export interface ImportOptions extends CommandOptions {
  /** The file to import, or `-` for standard input. */
  path: string;
  from?: ImportFormat;
  output?: string;
  force?: boolean;
  name?: string;
}

/** The folder of the package that a file belongs to. */
function packageFolder(path: string): string {
  const folder = absolute(dirname(path));
  return basename(folder) === 'debian' && !exists(join(folder, MANIFEST_NAME)) ? dirname(folder) : folder;
}

/** The name in the first of these folders that has a package.xml. */
function manifestName(folders: string[]): string | undefined {
  const manifest = folders.map((folder) => displayPath(join(folder, MANIFEST_NAME))).find(exists);
  if (manifest === undefined) return undefined;
  return throwIfError(loadPackage({ folder: dirname(manifest), manifest, changelog: undefined }).manifest)?.manifest
    .name;
}

function importFile({ path: given, ...options }: ImportOptions, reporter: Reporter): TextResult {
  const file = given === '-' ? STDIN : given;
  const output = options.output ?? (given === '-' ? '-' : displayPath(join(dirname(given), CHANGELOG_NAME)));
  const decoded = readFile(file);
  warnOfGuessedEncoding(file, decoded, reporter);
  if (output !== '-' && exists(output)) {
    if (realPath(output) === realPath(file))
      throw new RunError('this is the file being imported. Name another with --output.', { file: output });
    if (!options.force)
      throw new RunError('this file exists already. Replace it with --force, or name another with --output.', {
        file: output,
      });
  }

  const paths = [given, output].filter((path) => path !== '-');
  const folders = (paths.length > 0 ? paths : [CHANGELOG_NAME]).map(packageFolder);
  const name = options.name ?? manifestName(folders);
  const text = tryOrError(() =>
    importChangelog(decoded.text, {
      from: options.from,
      name,
      fallbackName: basename(folders.at(-1) ?? ''),
      onWarning: (warning) => reporter.warn(file, warning),
    }),
  );
  // Any other refusal is of an option.
  if (text instanceof InputError) text.file = file;
  if (typeof text !== 'string') throw text;
  const delivered = deliver(text, output);
  if (output !== '-') reporter.note(`Wrote ${plural(readLayout(text).parts.length, 'section')} to ${output}.`);
  return delivered;
}

/** The command `import`, whose name is a keyword. */
export function importCommand(cwd: string, options: ImportOptions): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => importFile(options, reporter));
}
