import { dirname, join } from 'node:path';
import { debianContext, formatDebian, type DebianContext } from '../emit/packaging/debian';
import { debianEdits } from '../emit/packaging/update-debian';
import { isFolder } from '../host/paths';
import { readIfPresent } from '../host/read';
import type { Decoded } from '../text/encoding';
import { RunError } from '../text/errors';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type PackagingFormat, type PackagingCommandOptions } from './packaging';

/** A missing file is written whole. A missing folder is more likely a mistake in the path. */
function readFileToUpdate(path: string): Decoded | undefined {
  const folder = dirname(path);
  if (isFolder(folder)) return readIfPresent(path);
  throw new RunError(`there is no folder ${folder}. Check the path, or create the folder first.`, { file: path });
}

const DEBIAN: PackagingFormat<DebianContext> = {
  folder: 'debian',
  context: debianContext,
  text: formatDebian,
  readExisting: readFileToUpdate,
  edits: debianEdits,
};

/**
 * Reads debian/source/format beside the changelog. Returns undefined if it is missing, or is format 1.0, which
 * allows both kinds.
 */
function readIsNative(changelog: string | undefined): boolean | undefined {
  const format = changelog === undefined ? undefined : readIfPresent(join(dirname(changelog), 'source', 'format'));
  const kind = /^3\.0 \((native|quilt)\)/.exec(format?.text ?? '')?.[1];
  return kind === undefined ? undefined : kind === 'native';
}

export function debian(cwd: string, options: PackagingCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) =>
    runPackaging(DEBIAN, { ...options, native: options.native ?? readIsNative(options.update) }, reporter),
  );
}
