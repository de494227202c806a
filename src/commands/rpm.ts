import { rpmContext, formatRpm, type RpmContext } from '../emit/packaging/rpm';
import { findTopVersion } from '../emit/packaging/spec-changelog';
import { specEdits } from '../emit/packaging/update-spec';
import { compareRpmVersions } from '../emit/packaging/version-order';
import { readFile } from '../host/read';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type PackagingFormat } from './packaging';
import type { PackagingCommandOptions } from './packaging-input';

const RPM: PackagingFormat<RpmContext> = {
  folder: 'rpm',
  updateFlag: '--spec',
  context: rpmContext,
  text: formatRpm,
  findTopVersion,
  compareVersions: compareRpmVersions,
  readExisting: readFile,
  edits: (existing, file, { changelog, options }) => specEdits(existing, changelog, { ...options, file }),
};

export interface RpmCommandOptions extends Omit<
  PackagingCommandOptions,
  'update' | 'distribution' | 'urgency' | 'native'
> {
  /** The spec file to add entries to. If `path` is a folder of packages, this is relative to each package. */
  spec?: string;
}

export function rpm(cwd: string, options: RpmCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => runPackaging(RPM, { ...options, update: options.spec }, reporter));
}
