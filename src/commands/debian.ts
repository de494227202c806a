import { dirname, join } from 'node:path';
import { debianContext, debianText, type DebianContext } from '../emit/packaging/debian';
import { debianEdits } from '../emit/packaging/update-debian';
import { readIfPresent } from '../host/read';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type Format, type PackagingCommandOptions } from './packaging';

const DEBIAN: Format<DebianContext> = {
  folder: 'debian',
  context: debianContext,
  text: debianText,
  readExisting: readIfPresent,
  edits: debianEdits,
};

/** What debian/source/format, beside a changelog, says of the package. The format 1.0 allows both kinds. */
function isNativeSource(changelog: string | undefined): boolean | undefined {
  const format = changelog === undefined ? undefined : readIfPresent(join(dirname(changelog), 'source', 'format'));
  const kind = /^3\.0 \((native|quilt)\)/.exec(format?.text ?? '')?.[1];
  return kind === undefined ? undefined : kind === 'native';
}

export function debian(cwd: string, options: PackagingCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) =>
    runPackaging(DEBIAN, { ...options, native: options.native ?? isNativeSource(options.update) }, reporter),
  );
}
