/** Changelogs for readers: Markdown, HTML, text and RST. */
import html from '../../../templates/html.hbs';
import markdown from '../../../templates/markdown.hbs';
import rst from '../../../templates/rst.hbs';
import text from '../../../templates/text.hbs';
import type { Changelog } from '../../changelog/model';
import { weighCaveats, type CaveatOptions } from '../../check/caveats';
import { requireChoice } from '../../text/errors';
import { blankControls } from '../../text/strings';
import { applyTemplate, inPieces } from '../template';
import { GROUPINGS, notesContext, type ContextOptions, type NotesContext } from './context';
import { fileOf, type NamedChangelog } from './sources';

export type { NotesWarning } from './select';
export type { NamedChangelog } from './sources';

const TEMPLATES = { markdown, html, text, rst };

export type NotesFormat = 'markdown' | 'html' | 'text' | 'rst';

export interface NotesOptions extends ContextOptions, Omit<CaveatOptions, 'onWarning'> {
  /** Default: `markdown`. */
  format?: NotesFormat;
  /** The text of a Handlebars template, in place of the built-in one. */
  template?: string;
}

export function requireNotesOptions({ format, by }: NotesOptions): void {
  requireChoice('format', format, Object.keys(TEMPLATES));
  requireChoice('grouping', by, GROUPINGS);
}

/** The text, in pieces of one release or package, so that long notes need never be in memory as one string. */
export function* notesPieces(context: NotesContext, { format = 'markdown', template }: NotesOptions): Iterable<string> {
  const long = [context.releases, context.packages];
  if (template !== undefined) yield applyTemplate(template, context, format === 'html');
  else for (const piece of inPieces(TEMPLATES[format], context, long)) yield blankControls(piece);
}

function* convertible(changelogs: Iterable<NamedChangelog>, options: NotesOptions): Iterable<NamedChangelog> {
  for (const named of changelogs) {
    const file = fileOf(named);
    const [refusal] = weighCaveats(named.changelog, 'notes', {
      ...options,
      onWarning: (warning) => options.onWarning?.({ ...warning, file }),
    });
    if (refusal) throw Object.assign(refusal, { file });
    yield named;
  }
}

/** Release notes for one changelog, or for several packages together. */
export function renderNotes(changelogs: Changelog | Iterable<NamedChangelog>, options: NotesOptions = {}): string {
  requireNotesOptions(options);
  const named = 'releases' in changelogs ? [{ changelog: changelogs }] : changelogs;
  return [...notesPieces(notesContext(convertible(named, options), options), options)].join('');
}
