import { isTerminal } from './terminal';

/** The number of columns of the terminal. It is `undefined` for a file or a pipe, or if the terminal does not say. */
export function readTerminalWidth(descriptor: 1 | 2): number | undefined {
  if (!isTerminal(descriptor)) return undefined;
  return (descriptor === 1 ? process.stdout : process.stderr).columns || undefined;
}
