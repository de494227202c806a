/** Renders release notes as Markdown, HTML, text or RST. */
import html from '../../../templates/html.hbs';
import markdown from '../../../templates/markdown.hbs';
import rst from '../../../templates/rst.hbs';
import text from '../../../templates/text.hbs';
import type { Changelog } from '../../changelog/model';
import { reportCaveats, type CaveatOptions } from '../../check/caveats';
import { requireChoice } from '../../text/errors';
import { blankControls } from '../../text/strings';
import { applyTemplate, applyTemplateInPieces } from '../template';
import { GROUPINGS, notesContext, type ContextOptions, type NotesContext } from './context';
import { nameForMessages, type NamedChangelog } from './sources';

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

/** Yields the text one release or package at a time, so that long notes are never in memory as one string. */
export function* notesPieces(context: NotesContext, { format = 'markdown', template }: NotesOptions): Iterable<string> {
  if (template !== undefined) {
    yield applyTemplate(template, context, format === 'html');
    return;
  }
  const longLists = [context.releases, context.packages];
  for (const piece of applyTemplateInPieces(TEMPLATES[format], context, longLists)) yield blankControls(piece);
}

/** Passes each changelog on, and throws at the first one that cannot be converted. */
function* checkEach(changelogs: Iterable<NamedChangelog>, options: NotesOptions): Iterable<NamedChangelog> {
  for (const named of changelogs) {
    const file = nameForMessages(named);
    const [error] = reportCaveats(named.changelog, 'notes', {
      ...options,
      onWarning: (warning) => options.onWarning?.({ ...warning, file }),
    });
    if (error) throw Object.assign(error, { file });
    yield named;
  }
}

/** Release notes for one changelog, or for several packages together. */
export function renderNotes(changelogs: Changelog | Iterable<NamedChangelog>, options: NotesOptions = {}): string {
  requireNotesOptions(options);
  const named = 'releases' in changelogs ? [{ changelog: changelogs }] : changelogs;
  return [...notesPieces(notesContext(checkEach(named, options), options), options)].join('');
}
