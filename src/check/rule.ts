import type { Layout, ReleasePart, TitledSection } from '../changelog/layout';
import type { Position, Source } from '../rst/source';
import type { Block, Fault, List, Paragraph } from '../rst/tree';
import type { Edit } from '../text/edit';
import type { ChangelogFacts, ManifestFacts } from './facts';
import type { Severity } from './finding';
import type { StrayHeading } from './helpers/headings';
import type { BloomView } from './helpers/invisible-characters';

/** What a rule reports. The runner adds the file, the rule's id and the severity. */
export interface Violation extends Position {
  /** The rest of the line if not given. */
  endColumn?: number;
  /** What will go wrong for the user, and how to mend it. */
  message: string;
  fix?: Edit[];
  /** What identifies it across revisions, where the text of its line does not. */
  key?: string;
  /** How many more like it were only counted. */
  unlisted?: number;
}

/** Lists and paragraphs are most of any file, so they are not indexed by type. */
export type RareBlockType = Exclude<Block['type'], 'list' | 'paragraph'>;

export interface NestedBlock<Kind extends Block = Block> {
  block: Kind;
  /** The block that holds it; none at the top of a section. */
  parent: Block | undefined;
  /** The block before it in the same body. */
  previous: Block | undefined;
}

export interface ChangelogContext extends ChangelogFacts {
  layout: Layout;
  source: Source;
  /** The blocks of one type in release and pending sections, at any depth. */
  blocksOf<Type extends RareBlockType>(type: Type): NestedBlock<Block & { type: Type }>[];
  /** The faults or traps of one kind, anywhere in the file. */
  faultsOf(kind: Fault['kind']): readonly Fault[];
  /** The list directly above a block, if the block ends it by being indented too little. */
  listEndedBy(block: Block | undefined): List | undefined;
  /** The paragraphs of more than one line in those sections. */
  wrappedParagraphs: NestedBlock<Paragraph>[];
  /** The releases that have anything but an ISO date in the past. */
  oddlyDated: ReleasePart[];
  /** The sections whose title is almost a release's. */
  nearMisses: TitledSection[];
  /** How bloom's reading differs from ours, in a file with invisible characters. */
  bloomView(): BloomView | undefined;
  /** The lines that read as a release heading but are no title. */
  strayHeadings(): StrayHeading[];
  knownRule(id: string): boolean;
}

export interface ManifestContext extends ManifestFacts {
  source: Source;
}

/** The text of a CHANGELOG.rst, or files by path. A path that starts with `before/` is the earlier revision. */
export type Example = string | Record<string, string>;

/** Fixes run in this order, since each stage can change what the next one sees. */
export const FIX_STAGES = ['characters', 'headings', 'blocks', 'links', 'inline'] as const;

export interface FixTraits {
  stage: (typeof FIX_STAGES)[number];
  /** What `--fix` does, for the manual. */
  does: string;
}

export interface Rule {
  id: string;
  severity: Severity;
  summary: string;
  reason: string;
  /**
   * Its finding means that a conversion may not say what the author meant, so converters show it: all of them, or
   * only those that write for a package.
   */
  caveatFor?: 'all' | 'packaging';
  /** As an error, it stops a conversion even without `strict`. */
  stopsConversion?: true;
  /** It stops a release from anywhere in the file. Other errors and warnings do so only in the section being released. */
  stopsAnyRelease?: true;
  /** No fix is safe in a file that has it, whatever its severity. */
  stopsFixes?: true;
  fix?: FixTraits;
  wrong: Example;
  right: Example;
  checkChangelog?(context: ChangelogContext): Violation[];
  checkManifest?(context: ManifestContext): Violation[];
}
