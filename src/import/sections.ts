/** Sorts the pieces of another format into sections. */
import { FORTHCOMING, namesGroupOfChanges, parseHeading } from '../changelog/heading';
import type { Content, Span } from '../changelog/model';
import { bareText, bullets, joinedParagraph, text } from '../changelog/spans';
import { versionKey } from '../changelog/version';
import { formatRstSpans } from '../changelog/write';
import { escapeBlock } from '../rst/escape';
import { pushAll } from '../text/collections';
import type { Warning } from '../text/errors';
import { blankControls, collapseWhitespace, quote } from '../text/strings';
import { classifyHeadings, isRelease, outermostDepth, type Meaning } from './classify';
import { withDatesInHeadings } from './date-below';
import type { ImportedHeading } from './headings';
import { versionChangeWarning, type HeadingPiece, type ImportedSection, type Piece } from './model';
import { newestSectionsFirst } from './order';

export interface SortedSections {
  sections: ImportedSection[];
  /** The bodies of the bullets that were made from a heading such as "Added". */
  templateGroups: Set<Content[]>;
  /** The pending section counts as a release. */
  releaseCount: number;
  warnings: Warning[];
}

/** Adds content to a body. A bullet list that follows another one is merged into it. */
function append(body: Content[], blocks: Content[]): void {
  for (const block of blocks) {
    const last = body.at(-1);
    if (last?.type === 'list' && block.type === 'list' && !last.ordered && !block.ordered)
      pushAll(last.items, block.items);
    else body.push(block);
  }
}

/** What a release's heading holds beside its version and date: other words, and links. */
function headingRemarks({ spans }: HeadingPiece, { rest }: ImportedHeading): Content[] {
  const links = spans.filter((span) => span.type === 'link');
  const parts: Span[] = [text(rest), ...links.flatMap((link) => [text(' '), link])];
  return rest !== '' || links.length > 0 ? [joinedParagraph(parts)] : [];
}

/** Whether a template such as Keep a Changelog's puts this heading in every release, even with no changes below. */
function isTemplateGroup(title: string): boolean {
  return namesGroupOfChanges(title) || /^\P{L}*(?:(?:new )?contributors|other|misc(?:ellaneous)?)\P{L}*$/iu.test(title);
}

/** Headings that belong to the release above them, even where they are as deep as it is. */
const GROUP_NAMES =
  /^\W*(?:added|changed|deprecated|removed|fixed|security|features|bug fixes|breaking|what's changed|(?:new )?contributors)\b/i;

/**
 * Starts a section that is not a release. If the heading is too long, has a link or would be read as a release, the
 * title is "Notes" and the heading becomes the first paragraph.
 */
function freeTextSection({ spans }: HeadingPiece): ImportedSection {
  const words = collapseWhitespace(blankControls(bareText(spans)));
  const fitsInTitle =
    /^.{1,200}$/.test(words) &&
    spans.every(({ type }) => type !== 'link') &&
    /^(?:other|nearMiss)$/.test(parseHeading(words).kind);
  if (!fitsInTitle) return { title: 'Notes', body: [joinedParagraph(spans)], comments: [] };
  const written = formatRstSpans([text(words)], new Map());
  const [title = 'Notes'] = escapeBlock(written.trim() === '' ? [] : [written]);
  return { title, body: [], comments: [] };
}

const FILE_TITLE = /^change ?(?:log|list)(?: for package \S+)?$/i;

function isSameName(a: string, b: string | undefined): boolean {
  const [one, other] = [a, b].map((name) => name?.toLowerCase().replace(/[ -]/g, '_'));
  return one === other;
}

class Sorter {
  readonly warnings: Warning[] = [];
  readonly releases = new Map<string, ImportedSection>();
  private section: ImportedSection = { title: undefined, body: [], comments: [] };
  readonly sections = [this.section];
  readonly templateGroups = new Set<Content[]>();
  /** The names before a version that the user was already warned about. */
  private readonly warnedNames = new Set<string>();
  private hasHeading = false;
  /** The headings inside the current section that are still open. */
  private open: { depth: number; body: Content[] }[] = [];

  /**
   * `topDepth` is the depth of the outermost release. An ordinary heading that is deeper never ends a release. It can
   * be as deep as the release that it belongs to, because release-please gives patch releases a deeper heading.
   */
  constructor(
    private readonly topDepth: number,
    private readonly packageName: string | undefined,
  ) {}

  add(body: Content[]): void {
    append(this.open.at(-1)?.body ?? this.section.body, body);
  }

  addComment(comment: string): void {
    this.section.comments.push(comment);
  }

  addHeading(heading: HeadingPiece, meaning: Meaning): void {
    const { depth, spans } = heading;
    const words = collapseWhitespace(bareText(spans));
    const isFirstHeading = !this.hasHeading;
    const isAboveSections = this.sections.length === 1;
    this.hasHeading = true;
    if (isRelease(meaning)) {
      this.addRelease(heading, words, meaning);
    } else if (!meaning && isAboveSections && (isFirstHeading || depth !== this.topDepth || FILE_TITLE.test(words))) {
      // The result gets a new title. Other headings up here, and a title with a link, are kept as paragraphs.
      if (!FILE_TITLE.test(words) || spans.some(({ type }) => type === 'link')) this.add([joinedParagraph(spans)]);
    } else if (!meaning && (depth > this.topDepth || GROUP_NAMES.test(words))) {
      this.addAsBullet(heading);
    } else {
      if (meaning !== 'series')
        this.warn(
          heading,
          words,
          'is not a release with a version X.Y.Z. Its section is kept, but bloom will skip it.',
        );
      this.startSection({ ...freeTextSection(heading), isSeries: meaning === 'series' });
    }
  }

  private warn({ line }: HeadingPiece, words: string, problem: string): void {
    this.warnings.push({ line, message: `${quote(words)} ${problem}` });
  }

  private addRelease(heading: HeadingPiece, words: string, release: ImportedHeading): void {
    const earlier = this.releases.get(release.key);
    if (earlier) {
      this.continueSection(earlier);
      this.addAsBullet(heading);
      this.warn(heading, words, "repeats a version, so it becomes a bullet in that version's section.");
      return;
    }
    this.startSection({
      title: release.title,
      body: headingRemarks(heading, release),
      comments: [],
      release: { key: release.key, epoch: release.epoch, line: heading.line },
    });
    this.releases.set(release.key, this.section);
    if (!release.dated) this.warn(heading, words, 'has no date that can be read, so bloom will skip it. Add one.');
    this.keepOriginalHeading(words, release, heading.line);
  }

  /** If the new title lacks a name or a part of the version, this warns and keeps the old heading as a comment. */
  private keepOriginalHeading(words: string, { name, rewritten }: ImportedHeading, line: number): void {
    const losesName = name !== undefined && !isSameName(name, this.packageName);
    if (rewritten) this.warnings.push(versionChangeWarning(rewritten.from, rewritten.to, line));
    if (losesName || /[^\d.]/.test(rewritten?.from ?? '')) this.addComment(words);
    if (!losesName || this.warnedNames.has(name)) return;
    this.warnedNames.add(name);
    const message = `bloom reads no name before a version, so each heading with ${quote(name)} is kept as a comment in its release.`;
    this.warnings.push({ line, message });
  }

  private startSection(section: ImportedSection): void {
    this.sections.push(section);
    this.continueSection(section);
  }

  private continueSection(section: ImportedSection): void {
    this.section = section;
    this.open = [];
  }

  /** A heading such as "Added" becomes a bullet, with what follows nested below it. */
  private addAsBullet({ depth, spans }: HeadingPiece): void {
    while ((this.open.at(-1)?.depth ?? 0) >= depth) this.open.pop();
    const body = [joinedParagraph(spans)];
    if (isTemplateGroup(bareText(spans))) this.templateGroups.add(body);
    this.add([bullets([body])]);
    this.open.push({ depth, body });
  }
}

/** One version cannot have two sections. So if the pending section names a released version, that moves to its text. */
function resolvePendingVersionConflict(releases: Map<string, ImportedSection>): void {
  const pending = releases.get(FORTHCOMING);
  const version = pending?.title?.split(' ')[0] ?? '';
  if (!pending || version === FORTHCOMING || !releases.has(versionKey(version))) return;
  pending.title = FORTHCOMING;
  pending.body.unshift(joinedParagraph([text(version)]));
}

export function sortIntoSections(given: Piece[], packageName: string | undefined): SortedSections {
  const pieces = withDatesInHeadings(given);
  const meanings = classifyHeadings(pieces);
  const sorter = new Sorter(outermostDepth(meanings, isRelease), packageName);
  for (const piece of pieces) {
    if (piece.type === 'heading') sorter.addHeading(piece, meanings.get(piece));
    else if (piece.type === 'content') sorter.add(piece.body);
    else sorter.addComment(piece.text);
  }
  const { sections, templateGroups, releases, warnings } = sorter;
  resolvePendingVersionConflict(releases);
  return { sections: newestSectionsFirst(sections, warnings), templateGroups, releaseCount: releases.size, warnings };
}
