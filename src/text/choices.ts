import { RunError } from './errors';
import { quote } from './strings';

/** A program has no commander in front of it, so a value out of place is refused here too. */
export function requireChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new RunError(`${quote(String(value))} is no valid ${name}. Use ${choices.join(', ')}.`);
}
