import { requireChoice, RunError } from '../text/errors';
import { splitLines } from '../text/strings';
import { splitArguments } from './arguments';

const RELEASE_MODES = ['pull-request', 'direct'] as const;
const BUMPS = ['auto', 'patch', 'minor', 'major'] as const;

export type ReleaseMode = (typeof RELEASE_MODES)[number];
export type BumpInput = (typeof BUMPS)[number];

export interface ReleaseInputs {
  mode: ReleaseMode;
  bump: BumpInput;
  token: string;
}

export interface Inputs {
  paths: [string, ...string[]];
  /** A revision, `auto` or `none`. */
  since: string;
  strict: boolean;
  requireEntry: boolean;
  config: string | undefined;
  /** The arguments of a command to run in place of the check. */
  command: string[] | undefined;
  /** It is set if the step releases in place of the check. */
  release: ReleaseInputs | undefined;
}

function parseRelease(mode: string, bump: string, token: string): ReleaseInputs | undefined {
  requireChoice('value for the input "release"', mode || undefined, RELEASE_MODES);
  requireChoice('value for the input "bump"', bump, BUMPS);
  if (mode) return { mode: mode as ReleaseMode, bump: bump as BumpInput, token };
  if (bump === 'auto') return undefined;
  throw new RunError('the input "bump" has no effect without "release". Add that input, or leave "bump" out.');
}

/** A command and a release take the place of the check, so its inputs would be ignored. */
function requireNoInputOfCheck({ since, strict, requireEntry, config, paths, command, release }: Inputs): void {
  if (command && release) throw new RunError('the inputs "command" and "release" exclude each other. Use two steps.');
  const chosen = command ? 'command' : 'release';
  const given = { since: since !== 'auto' && since !== 'none', strict, 'require-entry': requireEntry, config };
  const unusedInput = Object.entries(given).find(([, value]) => value)?.[0];
  const advice = command ? 'Write it as an option there.' : 'Leave it out.';
  if (unusedInput) throw new RunError(`the input "${unusedInput}" has no effect beside "${chosen}". ${advice}`);
  if (paths.length > 1) throw new RunError(`beside "${chosen}", the input "path" is the folder to run in. Name one.`);
}

export function readInputs(env: NodeJS.ProcessEnv): Inputs {
  // The runner keeps a hyphen in the name. A shell cannot, so a script writes an underscore.
  const text = (name: string): string => {
    const variable = `INPUT_${name.toUpperCase()}`;
    return env[variable]?.trim() || env[variable.replaceAll('-', '_')]?.trim() || '';
  };
  const isOn = (name: string): boolean => {
    if (!/^(?:true|false|)$/i.test(text(name)))
      throw new RunError(`the input "${name}" is neither true nor false. Correct it.`);
    return text(name).toLowerCase() === 'true';
  };
  const [first = '.', ...others] = splitLines(text('path')).flatMap((line) => line.trim() || []);
  const inputs: Inputs = {
    paths: [first, ...others],
    since: text('since') || 'auto',
    strict: isOn('strict'),
    requireEntry: isOn('require-entry'),
    config: text('config') || undefined,
    command: text('command') ? splitArguments(text('command')) : undefined,
    release: parseRelease(text('release'), text('bump') || 'auto', text('token')),
  };
  if (inputs.command || inputs.release) requireNoInputOfCheck(inputs);
  return inputs;
}
