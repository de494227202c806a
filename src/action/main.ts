import { runToExit } from '../cli/exit';
import { readInputs } from './inputs';
import { annotate } from './outputs';

export async function main(): Promise<void> {
  await runToExit(annotate, async () => {
    const inputs = readInputs(process.env);
    // git and its hooks get the environment, and they need no token from us.
    delete process.env.INPUT_TOKEN;
    if (inputs.release) return (await import('./release/run')).runRelease(inputs.release, inputs.paths[0], process.env);
    if (!inputs.command) return (await import('./check')).runCheck(inputs, process.env);
    return (await import('./command')).runCommandInput(inputs.command, inputs.paths[0], process.env);
  });
}
