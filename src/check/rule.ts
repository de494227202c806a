import type { Layout, ReleasePart } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { Position, Source } from '../rst/source';
import type { Block } from '../rst/tree';
import type { Edit } from '../text/edit';

import type { Severity } from './finding';

/** What a rule reports. The runner adds the file, the rule's id and the severity. */
export interface Violation extends Position {
  /** The rest of the line if not given. */
  endColumn?: number;
  /** What will go wrong for the user, and how to mend it. */
  message: string;
  fix?: Edit[];
  /** What identifies it across revisions, where the text of its line does not. */
  key?: string;
}

export interface NestedBlock<Kind extends Block = Block> {
  block: Kind;
  /** The block that holds it; none at the top of a section. */
  parent: Block | undefined;
  /** The block before it in the same body. */
  previous: Block | undefined;
}

/** How a package differs from the revision that `--since` names. */
export interface SinceBase {
  before: Layout | undefined;
  /** Files other than the changelog changed, and `--require-entry` was given. */
  needsEntry: boolean;
}

export interface ChangelogFacts {
  manifest?: Manifest;
  /** The first line that is not valid UTF-8, in a file that was read as Windows-1252. */
  strayLine?: number;
  change?: SinceBase;
  /** Seconds since 1970. */
  now: number;
}

export interface ChangelogContext extends ChangelogFacts {
  layout: Layout;
  source: Source;
  /** The blocks of one type in release and pending sections, at any depth, except lists and paragraphs of one line. */
  restricted<Type extends Block['type']>(type: Type): NestedBlock<Block & { type: Type }>[];
  /** The releases that have anything but an ISO date in the past. */
  oddlyDated: ReleasePart[];
  knownRule(id: string): boolean;
}

export interface ManifestFacts extends ManifestSource {
  hasChangelog: boolean;
  /** A file beside the manifest that looks like a changelog under another name. */
  misnamed?: string;
  /** A package of the same repository that has the version most of them have. */
  peer?: Manifest;
  change?: SinceBase;
}

export interface ManifestContext extends ManifestFacts {
  source: Source;
}

/** The text of a CHANGELOG.rst, or files by path. A path that starts with `before/` is the earlier revision. */
export type Example = string | Record<string, string>;

export interface Rule {
  id: string;
  severity: Severity;
  summary: string;
  reason: string;
  /** What `--fix` does, for a rule that has a fix. */
  fix?: string;
  wrong: Example;
  right: Example;
  checkChangelog?(context: ChangelogContext): Violation[];
  checkManifest?(context: ManifestContext): Violation[];
}
