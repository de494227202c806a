/** With `--format json`, a command that has no result to print says why in JSON. */
import type { Command } from 'commander';
import { hasStartedOutput } from '../host/streams';
import { print } from '../host/terminal';
import { tryOrError, type Message } from '../text/errors';
import { toJson } from '../text/strings';

/** The value of the last `--format`. Commander cannot tell it, because it stops at the first wrong option. */
function findFormat(args: string[]): string | undefined {
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const words = options.flatMap((arg) => (arg.startsWith('--format=') ? arg.split('=') : arg));
  const index = words.lastIndexOf('--format');
  return index < 0 ? undefined : words[index + 1];
}

/** Whether `args` name a command that can print JSON, and ask for it. */
export function asksForJson(program: Command, args: string[]): boolean {
  const command = program.commands.find((each) => each.name() === args[0]);
  const formats = command?.options.find(({ long }) => long === '--format')?.argChoices ?? [];
  return formats.includes('json') && findFormat(args) === 'json';
}

function withAllKeys({ severity, message, file, line, guard }: Message): object {
  return { severity, message, file: file ?? null, line: line ?? null, guard };
}

/** Prints the last error with the other messages. It prints nothing after a result, so there is never a second document. */
export function printRefusal(messages: Message[]): void {
  const error = messages.findLast(({ severity }) => severity === 'error');
  if (!error || hasStartedOutput()) return;
  const others = messages.filter((message) => message !== error);
  // If standard output fails too, the error is still on standard error.
  tryOrError(() => print(toJson({ error: withAllKeys(error), messages: others.map(withAllKeys) })));
}
