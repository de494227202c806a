/** Runs a git command that runs hooks or talks to a remote, and hands on what it prints as it comes. */
import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { withoutCredentials } from './git';
import { environment } from './surroundings';

export function runGitLive(
  root: string,
  args: string[],
  onOutput: ((text: string) => void) | undefined,
): Promise<{ ok: boolean; said: string }> {
  return new Promise((resolve) => {
    const child = spawn('git', args, { cwd: root, env: environment(), stdio: ['ignore', 'pipe', 'pipe'] });
    let said = '';
    const hear = (chunk: string): void => {
      const text = withoutCredentials(stripVTControlCharacters(chunk)).replace(/ *\r\n?/g, '\n');
      said += text;
      onOutput?.(text);
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', hear);
    child.on('error', (error) => hear(`${error.message}\n`));
    let timer: NodeJS.Timeout | undefined;
    // What a hook leaves running in the background keeps the pipes open.
    child.on(
      'exit',
      () => (timer = setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 1000)),
    );
    child.on('close', (status) => {
      clearTimeout(timer);
      resolve({ ok: status === 0, said: said.trim() });
    });
  });
}
