import { debianContext, debianText, type DebianContext } from '../emit/packaging/debian';
import { updateDebian } from '../emit/packaging/update-debian';
import { readIfPresent } from '../host/read';
import { runCommand, type CommandResult } from './command';
import type { TextResult } from './output';
import { runPackaging, type Format, type PackagingCommandOptions } from './packaging';

const DEBIAN: Format<DebianContext> = {
  folder: 'debian',
  context: debianContext,
  text: debianText,
  readExisting: readIfPresent,
  update: updateDebian,
};

export function debian(cwd: string, options: PackagingCommandOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => runPackaging(DEBIAN, options, reporter));
}
