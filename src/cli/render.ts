import { Option, type Command } from 'commander';
import type { RenderOptions } from '../commands/render';
import { print } from '../host/terminal';
import { choice, command, PATH_HELP } from './command';
import type { Session } from './session';

export function renderCommand(session: Session): Command {
  return command(
    'render',
    'write release notes as Markdown, HTML or text',
    'rep132 render --release latest --output notes.md',
    'rep132 render --format html --output changelog.html',
  )
    .argument('[path]', PATH_HELP, '.')
    .addOption(
      choice('--format <format>', 'the format (default: by the name of the output, else markdown)', [
        'markdown',
        'html',
        'text',
      ]),
    )
    .addOption(
      new Option('--release <version>', 'only this one: X.Y.Z, latest or forthcoming').conflicts(['from', 'to']),
    )
    .option('--from <version>', 'the oldest release to include')
    .option('--to <version>', 'the newest release to include')
    .option('--title <text>', 'the title of the page')
    .option('-o, --output <file>', 'write to this file')
    .option('--template <file>', 'a Handlebars template to use in place of the built-in one')
    .option('--print-context', 'print what a template can use, as JSON')
    .action(async (path: string, flags: RenderOptions) => {
      const { render } = await import('../commands/render');
      print((await session.run(render, { ...flags, path })).text);
    });
}
