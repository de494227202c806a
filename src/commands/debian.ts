import { dirname, join } from 'node:path';
import { debianContext, formatDebian, type DebianContext } from '../emit/packaging/debian';
import { findTopVersion } from '../emit/packaging/debian-file';
import { debianEdits } from '../emit/packaging/update-debian';
import { compareDebianVersions } from '../emit/packaging/version-order';
import { isFolder } from '../host/paths';
import { readIfPresent } from '../host/read';
import type { Decoded } from '../text/encoding';
import { RunError } from '../text/errors';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type PackagingFormat } from './packaging';
import type { PackagingCommandOptions } from './packaging-input';

/** A missing file is written whole. A missing folder is more likely a mistake in the path. */
function readFileToUpdate(path: string): Decoded | undefined {
  const folder = dirname(path);
  if (isFolder(folder)) return readIfPresent(path);
  throw new RunError(`there is no folder ${folder}. Check the path, or create the folder first.`, { file: path });
}

/**
 * Reads debian/source/format beside the changelog. Returns undefined if it is missing, or is format 1.0, which
 * allows both kinds.
 */
function readIsNative(changelog: string): boolean | undefined {
  const format = readIfPresent(join(dirname(changelog), 'source', 'format'));
  const kind = /^3\.0 \((native|quilt)\)/.exec(format?.text ?? '')?.[1];
  return kind === undefined ? undefined : kind === 'native';
}

const DEBIAN: PackagingFormat<DebianContext> = {
  folder: 'debian',
  updateFlag: '--update',
  context: debianContext,
  text: formatDebian,
  findTopVersion,
  compareVersions: compareDebianVersions,
  readExisting: readFileToUpdate,
  edits: (existing, file, { changelog, options }) =>
    debianEdits(existing, changelog, { ...options, file, native: options.native ?? readIsNative(file) }),
};

export function debian(cwd: string, options: PackagingCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => runPackaging(DEBIAN, options, reporter));
}
