import { BUMP_OPTIONS } from '../commands/release-options';
import { exists } from '../host/paths';
import { RunError } from '../text/errors';

function findIntendedFlag(word: string): string | undefined {
  const bump = BUMP_OPTIONS.bump.choices.find((each) => each === word.toLowerCase());
  if (bump !== undefined) return `--bump ${bump}`;
  const version = /^v?(\d+\.\d+\.\d+)$/.exec(word)?.[1];
  return version && `--version ${version}`;
}

/** `npm version minor` takes the version as its argument. Here the argument is a path. */
export function requirePathIsNoVersion(command: string, path: string | undefined): void {
  const flag = path === undefined || exists(path) ? undefined : findIntendedFlag(path);
  if (flag) throw new RunError(`there is no folder "${path}". Did you mean "rep132 ${command} ${flag}"?`);
}
