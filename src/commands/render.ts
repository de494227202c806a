import { basename, resolve } from 'node:path';
import {
  notesContext,
  notesText,
  type NamedChangelog,
  type NotesFormat,
  type NotesSelection,
} from '../emit/notes/notes';
import { readFile } from '../host/read';
import { findWorkspace } from '../host/find-packages';
import { inFile, InputError } from '../text/errors';
import { toJson } from '../text/strings';
import { configFinder } from '../workspace/config';
import { loadPackage } from '../workspace/convertible';
import { deliver, withTemplate } from './output';
import type { Reporter } from '../host/messages';

export interface RenderFlags extends NotesSelection {
  format?: NotesFormat;
  template?: string;
  printContext?: boolean;
  output?: string;
  title?: string;
}

function formatOf({ format, template, output }: RenderFlags): NotesFormat {
  if (format) return format;
  if ([template, output].some((name) => /(?:^|[./])html?(?:\.hbs|\.handlebars)?$/i.test(name ?? ''))) return 'html';
  return output?.endsWith('.txt') ? 'text' : 'markdown';
}

export function runRender(path: string, flags: RenderFlags, reporter: Reporter): void {
  const template = flags.template === undefined ? undefined : readFile(flags.template).text;
  const configOf = configFinder();
  const sources = findWorkspace(path, reporter.error).packages.flatMap((files): NamedChangelog[] => {
    const { manifest, changelog } =
      reporter.attempt(() => loadPackage(files, { ...configOf(files), forReaders: true }, reporter)) ?? {};
    return changelog ? [{ name: manifest?.name ?? changelog.package, changelog }] : [];
  });
  if (sources.length === 0) {
    if (reporter.exitCode > 0) return;
    throw new InputError('there is no CHANGELOG.rst to render. "rep132 generate --all" drafts one from git.', {
      file: path,
    });
  }
  const context = inFile(path, () => notesContext(sources, flags, basename(resolve(path))));
  context.title = flags.title ?? context.title;
  deliver(
    flags.printContext
      ? toJson(context)
      : withTemplate(flags.template, () => notesText(context, formatOf(flags), template)),
    flags.output,
  );
}
