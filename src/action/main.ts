import { runToExit } from '../cli/exit';
import { readInputs } from './inputs';
import { annotate } from './outputs';

export async function main(): Promise<void> {
  await runToExit(annotate, async () => {
    const inputs = readInputs(process.env);
    if (!inputs.command) return (await import('./check')).runCheck(inputs, process.env);
    return (await import('./command')).runCommandInput(inputs.command, inputs.paths[0], process.env);
  });
}
