import { RunError } from '../text/errors';
import { splitLines } from '../text/strings';
import { splitArguments } from './arguments';

export interface Inputs {
  paths: [string, ...string[]];
  /** A revision, `auto` or `none`. */
  since: string;
  strict: boolean;
  requireEntry: boolean;
  config: string | undefined;
  /** The arguments of a command to run in place of the check. */
  command: string[] | undefined;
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
  };
  if (!inputs.command) return inputs;

  const { since, strict, requireEntry, config } = inputs;
  const given = { since: since !== 'auto' && since !== 'none', strict, 'require-entry': requireEntry, config };
  const unusedInput = Object.entries(given).find(([, value]) => value)?.[0];
  if (unusedInput)
    throw new RunError(`the input "${unusedInput}" has no effect beside "command". Write it as an option there.`);
  if (others.length > 0) throw new RunError('beside "command", the input "path" is the folder to run in. Name one.');
  return inputs;
}
