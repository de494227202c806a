import type { Command } from 'commander';
import type { Reporter } from '../host/messages';
import { command, PATH_HELP } from './command';

export function parseCommand(reporter: Reporter): Command {
  return command('parse', 'print a changelog as JSON', "rep132 parse my_package | jq '.releases[0].version'")
    .argument('[path]', PATH_HELP, '.')
    .action(async (path: string) => (await import('../commands/parse')).runParse(path, reporter));
}
