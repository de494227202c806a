import { basename } from 'node:path';
import {
  notesContext,
  notesText,
  type NamedChangelog,
  type NotesFormat,
  type NotesSelection,
} from '../emit/notes/notes';
import { absolute } from '../host/paths';
import { readFile } from '../host/read';
import { findWorkspace } from '../host/find-packages';
import { inFile, InputError } from '../text/errors';
import { toJson } from '../text/strings';
import { configFinder } from '../workspace/config';
import { loadConvertible } from '../workspace/convertible';
import { requireApart, requireChoice, runCommand, type CommandOptions, type CommandResult } from './command';
import { deliver, withTemplate, type TextResult } from './output';

export interface RenderOptions extends CommandOptions, NotesSelection {
  path?: string;
  format?: NotesFormat;
  template?: string;
  printContext?: boolean;
  output?: string;
  title?: string;
}

function formatOf({ format, template, output }: RenderOptions): NotesFormat {
  if (format) return format;
  if ([template, output].some((name) => /(?:^|[./])html?(?:\.hbs|\.handlebars)?$/i.test(name ?? ''))) return 'html';
  return output?.endsWith('.txt') ? 'text' : 'markdown';
}

export function render(cwd: string, options: RenderOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => {
    const { path = '.', template: templateFile } = options;
    requireChoice('format', options.format, ['markdown', 'html', 'text']);
    requireApart(options, 'release', 'from', 'to');
    const template = templateFile === undefined ? undefined : readFile(templateFile).text;
    const configOf = configFinder();
    const { packages } = findWorkspace(path, reporter.error);
    reporter.progress({ packages: packages.length });
    const sources = packages.flatMap((files): NamedChangelog[] => {
      const { manifest, changelog } =
        reporter.attempt(() => loadConvertible(files, 'notes', { rules: configOf(files).settings }, reporter)) ?? {};
      return changelog ? [{ name: manifest?.name ?? changelog.package, changelog }] : [];
    });
    if (sources.length === 0) {
      if (reporter.exitCode > 0) return { text: '', written: [] };
      throw new InputError('there is no CHANGELOG.rst to render. "rep132 generate --all" drafts one from git.', {
        file: path,
      });
    }
    const context = inFile(path, () => notesContext(sources, options, basename(absolute(path))));
    context.title = options.title ?? context.title;
    const text = options.printContext
      ? toJson(context)
      : withTemplate(templateFile, () => notesText(context, formatOf(options), template));
    return deliver(text, options.output);
  });
}
