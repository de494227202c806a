import type { Layout, ReleasePart, TitledSection } from '../changelog/layout';
import type { Position, Source } from '../rst/source';
import type { Block, Fault, List, Paragraph } from '../rst/tree';
import type { Edit } from '../text/edit';
import type { ChangelogFacts, ManifestFacts } from './facts';
import type { Severity } from './finding';
import type { PlainTextHeading } from './helpers/headings';
import type { InvisibleCharacterEffect } from './helpers/invisible-characters';

/** What a rule reports. The runner adds the file, the rule's id and the severity. */
export interface Violation extends Position {
  /** Default: the end of the line. */
  endColumn?: number;
  /** What will go wrong for the user, and how to fix it. */
  message: string;
  fix?: Edit[];
  /** Why `--fix` declines the fix that the rule proposed. It completes a sentence that ends in "because". */
  whyNotFixed?: string;
  /** It is a warning, even if its rule is an error. */
  isNeverError?: true;
  /** Identifies the same violation in another revision, or after the fixes. Default: the text of its line. */
  key?: string;
  /** How many more violations of this kind the parser counted but did not record. */
  unlisted?: number;
}

/** Lists and paragraphs are most of any file, so they are not indexed by type. */
export type IndexedBlockType = Exclude<Block['type'], 'list' | 'paragraph'>;

export interface NestedBlock<Kind extends Block = Block> {
  block: Kind;
  /** The block that contains it, or `undefined` at the top level of a section. */
  parent: Block | undefined;
  /** The block before it in the same body. */
  previous: Block | undefined;
}

export interface ChangelogContext extends ChangelogFacts {
  layout: Layout;
  source: Source;
  /** The blocks of one type in release and pending sections, at any depth. */
  blocksOfType<Type extends IndexedBlockType>(type: Type): NestedBlock<Block & { type: Type }>[];
  /** The faults or traps of one kind, anywhere in the file. */
  faultsOfKind(kind: Fault['kind']): readonly Fault[];
  /** The list directly above a block, if the block ends it by being indented too little. */
  listEndedBy(block: Block | undefined): List | undefined;
  /** The paragraphs of more than one line in release and pending sections. */
  wrappedParagraphs: NestedBlock<Paragraph>[];
  /** Whether a release or pending section has a numbered list inside another block. */
  hasNestedNumberedList: boolean;
  /** The releases whose date is missing, is not in ISO form, or is in the future. */
  releasesWithUnusualDate: ReleasePart[];
  /** The sections whose title is almost a release heading. */
  nearMisses: TitledSection[];
  /** How bloom's reading differs from ours, in a file with invisible characters. */
  invisibleCharacterEffect(): InvisibleCharacterEffect | undefined;
  /** The lines that look like a release heading, but that RST does not read as a title. */
  plainTextHeadings(): PlainTextHeading[];
  ruleIds: readonly string[];
}

export interface ManifestContext extends ManifestFacts {
  source: Source;
}

/** The text of a CHANGELOG.rst, or files by path. A path that starts with `before/` is the earlier revision. */
export type Example = string | Record<string, string>;

/**
 * Fixes run in this order, since each stage can change what the next one sees. Dates come after all headings, because
 * one date can settle the meaning of another, and no longer does so in ISO form.
 */
export const FIX_STAGES = ['characters', 'headings', 'dates', 'blocks', 'links', 'inline'] as const;

interface FixDescription {
  stage: (typeof FIX_STAGES)[number];
  /**
   * How far the effect of the fix can go in a release. With `text`, it changes only how its own paragraph is shown, so
   * it is never declined. With `section`, it can change how its section is read. Default: the whole file.
   */
  reach?: 'text' | 'section';
  /** What `--fix` does, for the manual. */
  does: string;
}

export interface Rule {
  id: string;
  severity: Severity;
  /** The rule runs only if the config gives it a severity. */
  offByDefault?: true;
  summary: string;
  reason: string;
  /**
   * Set if a finding means that a conversion may not say what the author meant. With `all`, every converter shows the
   * finding. With `packaging`, only the Debian and RPM converters do.
   */
  caveatFor?: 'all' | 'packaging';
  /** If its severity is `error`, a finding stops a conversion even without `strict`. */
  stopsConversion?: true;
  /** A finding anywhere in the file stops a release. For other rules, it must be in the section being released. */
  stopsAnyRelease?: true;
  /** REP 132 allows what it finds, so as a warning it does not stop a release. */
  isAllowedInRelease?: true;
  /** bloom crashes on it, or with a newer docutils drops text. So it is an error in a tag, whatever the config or a comment says. */
  crashesBloom?: true;
  /** `--fix` does not change a file that breaks this rule, whatever the rule's severity. */
  stopsFixes?: true;
  fix?: FixDescription;
  wrong: Example;
  right: Example;
  checkChangelog?(context: ChangelogContext): Violation[];
  checkManifest?(context: ManifestContext): Violation[];
}
