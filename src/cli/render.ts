import { Option, type Command } from 'commander';
import type { RenderOptions } from '../commands/render';
import { print } from '../host/terminal';
import { choiceOption, command, PATH_HELP } from './command';
import type { Session } from './session';

export function renderCommand(session: Session): Command {
  return command(
    'render',
    'write release notes as Markdown, HTML, text or RST',
    'rep132 render --release latest --output notes.md',
    'rep132 render --format html --output changelog.html',
    'rep132 render src --by package --from 2024-05-23 --output changes.rst',
  )
    .argument('[path]', PATH_HELP, '.')
    .addOption(
      choiceOption('--format <format>', 'the format (default: from the name of the output file, or markdown)', [
        'markdown',
        'html',
        'text',
        'rst',
      ]),
    )
    .addOption(choiceOption('--by <grouping>', 'how to group the changes (default: release)', ['release', 'package']))
    .addOption(
      new Option('--release <version>', 'only this release: X.Y.Z, latest or forthcoming').conflicts(['from', 'to']),
    )
    .option('--from <version|date>', 'the oldest release to include: X.Y.Z or YYYY-MM-DD')
    .option('--to <version|date>', 'the newest release to include: X.Y.Z or YYYY-MM-DD')
    .option('--title <text>', 'the title of the page')
    .option('--strict', 'refuse a changelog whose errors can change the notes')
    .option('-o, --output <file>', 'write to this file')
    .option('--template <file>', 'a Handlebars template to use in place of the built-in one')
    .option('--print-context', 'print what a template can use, as JSON')
    .action(async (path: string, flags: RenderOptions) => {
      const { render } = await import('../commands/render');
      await session.run(render, { ...flags, path, onText: print });
    });
}
