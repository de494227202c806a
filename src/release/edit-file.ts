/** The one file in which the user edits the sections of all packages, and the way back from it to the changelogs. */
import { parseLayout, partEndLine, type Layout, type Part } from '../changelog/layout';
import { markerComments } from '../history/markers';
import { replaceLines } from '../rst/edits';
import { applyEdits, type FileChange } from '../text/edit';
import { InputError } from '../text/errors';
import { quote, splitLines } from '../text/strings';
import type { EditablePackage } from '../workspace/editable';
import type { Package } from './facts';
import { ShortLinks } from './short-links';
import { findSectionToRelease } from './stamp';

/** The section of one changelog. */
export interface EditableSection {
  /** The changelog's path from the root of the repository. */
  name: string;
  pkg: EditablePackage;
  layout: Layout;
  part: Part;
  /** Its text, without the heading and the markers of `generate`. */
  lines: string[];
  markers: string[];
}

/** Both are comments in RST, so that an editor shows them as such. */
const SECTION_START = '.. ===== ';
const HELP_START = '.. # ';

function trimBlankLines(lines: string[]): string[] {
  const hasText = (line: string): boolean => line.trim() !== '';
  return lines.slice(Math.max(lines.findIndex(hasText), 0), lines.findLastIndex(hasText) + 1);
}

function describeSection(name: string, pkg: EditablePackage, layout: Layout, part: Part): EditableSection {
  const markerRows = part.heading.kind === 'pending' ? markerComments({ ...part, heading: part.heading }) : [];
  const markerNumbers = new Set(markerRows.map(({ line }) => line));
  const { rows } = layout.document.source;
  const lines: string[] = [];
  const markers: string[] = [];
  for (let number = part.title.endLine + 1; number <= partEndLine(part); number++)
    (markerNumbers.has(number) ? markers : lines).push(rows[number - 1] ?? '');
  return { name, pkg, layout, part, lines: trimBlankLines(lines), markers };
}

/** One section for each changelog, also if packages share that. The empty sections come last. */
export function listEditableSections(packages: Package[], version: string): EditableSection[] {
  const packageByChangelog = new Map(packages.map((pkg) => [pkg.gitPaths.changelog, pkg]));
  const sections = [...packageByChangelog].flatMap(([name, pkg]) => {
    const part = findSectionToRelease(pkg.layout, version);
    return pkg.layout && part ? [describeSection(name, pkg, pkg.layout, part)] : [];
  });
  return [...sections.filter(({ lines }) => lines.length > 0), ...sections.filter(({ lines }) => lines.length === 0)];
}

function collectLinks(sections: EditableSection[]): ShortLinks {
  return new ShortLinks(sections.flatMap(({ lines }) => lines));
}

/** `problems` are the errors that the last check has found. */
export function formatEditFile(version: string, sections: EditableSection[], problems: string[]): string {
  const help = [
    `Edit the entries of ${version}, then save this file and close the editor.`,
    `Keep each line with "=====". It says which changelog gets the text below.`,
    'To cancel the release, delete all text in this file.',
    ...(problems.length > 0 ? ['Fix these errors:', ...problems.flatMap(splitLines)] : []),
  ];
  const links = collectLinks(sections);
  const blocks = [
    help.map((line) => HELP_START + line),
    ...sections.flatMap(({ name, lines }) => [[SECTION_START + name], lines.map((line) => links.shorten(line))]),
  ];
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  return `${texts.join('\n\n')}\n`;
}

/** The lines below each `=====` line, by the name in it. It throws for text that belongs to no changelog. */
function splitEditFile(text: string, sections: EditableSection[]): Map<string, string[]> {
  const linesByName = new Map<string, string[]>();
  let current: string[] | undefined;
  for (const [index, line] of splitLines(text).entries()) {
    const where = { line: index + 1 };
    if (line.trimStart().startsWith(SECTION_START)) {
      const name = line.trim().slice(SECTION_START.length);
      if (!sections.some((section) => section.name === name))
        throw new InputError(`${quote(name)} is not a changelog of this release. Restore this line.`, where);
      if (linesByName.has(name)) throw new InputError(`${name} is named twice. Delete this line.`, where);
      current = [];
      linesByName.set(name, current);
    } else if (current) {
      current.push(line);
    } else if (line.trim() !== '' && !line.startsWith(HELP_START)) {
      const advice = `Move it below a line such as "${SECTION_START}${sections[0]?.name}".`;
      throw new InputError(`this text belongs to no changelog. ${advice}`, where);
    }
  }
  return linesByName;
}

/** Whether the changelog still has the same sections, and its markers are still comments. */
function keepsStructure({ layout }: EditableSection, text: string): boolean {
  const edited = parseLayout(text);
  const countMarkers = ({ pending }: Layout): number => markerComments(pending[0]).length;
  return edited.parts.length === layout.parts.length && countMarkers(edited) === countMarkers(layout);
}

function replaceSection(section: EditableSection, lines: string[]): FileChange {
  const { name, pkg, layout, part, markers } = section;
  const { source } = layout.document;
  const firstLine = part.title.endLine;
  // The blank lines around the text stay as they are.
  const [underline = '', ...oldLines] = source.rows.slice(firstLine - 1, partEndLine(part));
  const oldLength = oldLines.findLastIndex((line) => line.trim() !== '') + 1;
  const gapAbove = oldLength > 0 && lines.length > 0 && oldLines[0]?.trim() === '' ? [''] : [];
  const gapBelow = source.rows[firstLine + oldLength]?.trim() ? [''] : [];
  const newLines = [underline, ...gapAbove, ...lines, ...(markers.length > 0 ? ['', ...markers] : []), ...gapBelow];
  const after = applyEdits(source.text, [replaceLines(source, firstLine, firstLine + oldLength, newLines)]);
  if (!keepsStructure(section, after))
    throw new InputError(
      `the text for ${name} has an underlined heading, or ends with "::". Remove that, and write only entries. To group them, write a bullet with bullets below it.`,
    );
  return { path: pkg.changelogPath, before: pkg.changelogFile, after };
}

/** The changes to the changelogs whose sections the user has edited. It throws if the file cannot be split into them. */
export function parseEditFile(text: string, sections: EditableSection[]): FileChange[] {
  const linesByName = splitEditFile(text, sections);
  const links = collectLinks(sections);
  return sections.flatMap((section) => {
    const lines = linesByName.get(section.name);
    if (!lines)
      throw new InputError(
        `the line "${SECTION_START}${section.name}" is missing. Put it back, also if no entry follows it.`,
      );
    const edited = links.restore(trimBlankLines(lines), section.lines);
    return edited.join('\n') === section.lines.join('\n') ? [] : [replaceSection(section, edited)];
  });
}
