import type { Command } from 'commander';
import { print } from '../host/terminal';
import { toJson } from '../text/strings';
import { command, PATH_HELP } from './command';
import type { Session } from './session';

export function parseCommand(session: Session): Command {
  return command('parse', 'print a changelog as JSON', "rep132 parse my_package | jq '.releases[0].version'")
    .argument('[path]', PATH_HELP, '.')
    .action(async (path: string) => {
      const { parse } = await import('../commands/parse');
      const { packages, single } = await session.run(parse, { path });
      if (!single || packages[0]) print(toJson(single ? packages[0] : { packages }));
    });
}
