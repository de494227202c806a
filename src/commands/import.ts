import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { realPath, shown } from '../host/paths';
import { readWith, STDIN } from '../host/read';
import { tell } from '../host/terminal';
import { convert, detectFormat, type ImportFormat } from '../import/convert';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import { parseManifest } from '../manifest/parse';
import { inFile, RunError } from '../text/errors';
import { plural, squeeze } from '../text/strings';
import { readGuessing } from '../workspace/convertible';
import { deliver } from './output';
import type { Reporter } from '../host/messages';

export interface ImportFlags {
  from?: ImportFormat;
  output?: string;
  force?: boolean;
  name?: string;
}

export function runImport(given: string, flags: ImportFlags, reporter: Reporter): void {
  const file = given === '-' ? STDIN : given;
  const output = flags.output ?? (given === '-' ? '-' : shown(join(dirname(given), CHANGELOG_NAME)));
  // Pasted text has non-breaking spaces where the markup needs plain ones.
  const text = readGuessing(file, reporter).replaceAll('\u00a0', ' ');
  if (output !== '-' && existsSync(output)) {
    if (realPath(output) === realPath(file))
      throw new RunError('this is the file being imported. Name another with --output.', { file: output });
    if (!flags.force)
      throw new RunError('this file exists already. Replace it with --force, or name another with --output.', {
        file: output,
      });
  }

  const folder = resolve(dirname(output === '-' ? given : output));
  const manifest = [folder, ...(basename(folder) === 'debian' ? [dirname(folder)] : [])]
    .map((each) => shown(join(each, MANIFEST_NAME)))
    .find(existsSync);
  const name = flags.name ?? (manifest === undefined ? undefined : readWith(manifest, parseManifest).name);
  const result = inFile(file, () =>
    convert(text, flags.from ?? detectFormat(text), name && squeeze(name), basename(folder)),
  );
  for (const warning of result.warnings) reporter.warn(file, warning);
  deliver(result.text, output);
  if (output !== '-') tell(`Wrote ${plural(result.releases, 'section')} to ${output}.`);
}
