import { rpmContext, formatRpm, type RpmContext } from '../emit/packaging/rpm';
import { specEdits } from '../emit/packaging/update-spec';
import { readFile } from '../host/read';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type PackagingFormat, type PackagingCommandOptions } from './packaging';

const RPM: PackagingFormat<RpmContext> = {
  folder: 'rpm',
  context: rpmContext,
  text: formatRpm,
  readExisting: readFile,
  edits: specEdits,
};

export interface RpmCommandOptions extends Omit<
  PackagingCommandOptions,
  'update' | 'distribution' | 'urgency' | 'native'
> {
  /** The spec file to add entries to. */
  spec?: string;
}

export function rpm(cwd: string, options: RpmCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => runPackaging(RPM, { ...options, update: options.spec }, reporter));
}
