import { basename, dirname, join } from 'node:path';
import { absolute, exists, realPath, shown } from '../host/paths';
import { readFile, STDIN } from '../host/read';
import { convert, detectFormat, type ImportFormat } from '../import/convert';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import { inFile, required, RunError } from '../text/errors';
import { plural, squeeze } from '../text/strings';
import { warnOfGuessedEncoding } from '../workspace/convertible';
import { loadPackage } from '../workspace/package';
import { requireChoice, runCommand, type CommandOptions, type CommandResult } from './command';
import { deliver, type TextResult } from './output';
import type { Reporter } from '../host/messages';

export interface ImportOptions extends CommandOptions {
  /** The file to import, or `-` for standard input. */
  path: string;
  from?: ImportFormat;
  output?: string;
  force?: boolean;
  name?: string;
}

function importFile({ path: given, ...options }: ImportOptions, reporter: Reporter): TextResult {
  requireChoice('format', options.from, ['markdown', 'debian', 'moin']);
  const file = given === '-' ? STDIN : given;
  const output = options.output ?? (given === '-' ? '-' : shown(join(dirname(given), CHANGELOG_NAME)));
  const decoded = readFile(file);
  warnOfGuessedEncoding(file, decoded, reporter);
  // Pasted text has non-breaking spaces where the markup needs plain ones.
  const text = decoded.text.replaceAll('\u00a0', ' ');
  if (output !== '-' && exists(output)) {
    if (realPath(output) === realPath(file))
      throw new RunError('this is the file being imported. Name another with --output.', { file: output });
    if (!options.force)
      throw new RunError('this file exists already. Replace it with --force, or name another with --output.', {
        file: output,
      });
  }

  const folder = absolute(dirname(output === '-' ? given : output));
  const manifest = [folder, ...(basename(folder) === 'debian' ? [dirname(folder)] : [])]
    .map((each) => shown(join(each, MANIFEST_NAME)))
    .find(exists);
  const name =
    options.name ?? required(loadPackage({ folder, manifest, changelog: undefined }).manifest)?.manifest.name;
  const result = inFile(file, () =>
    convert(text, options.from ?? detectFormat(text), name && squeeze(name), basename(folder)),
  );
  for (const warning of result.warnings) reporter.warn(file, warning);
  const delivered = deliver(result.text, output);
  if (output !== '-') reporter.note(`Wrote ${plural(result.releases, 'section')} to ${output}.`);
  return delivered;
}

/** The command `import`, whose name is a keyword. */
export function importCommand(cwd: string, options: ImportOptions): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => importFile(options, reporter));
}
