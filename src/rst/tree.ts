import type { Line, Position, Source } from './source';

/** Lines of running text, and the inline markup found in them. */
export interface Text {
  lines: Line[];
  inlines: Inline[];
}

export type Inline = Plain | Link | Substitution;

export interface Plain {
  type: 'text' | 'emphasis' | 'strong' | 'literal' | 'interpreted';
  value: string;
}

/** A range of a text's lines, joined by line feeds. */
export interface Extent {
  lines: Line[];
  start: number;
  end: number;
}

export interface Link extends Extent {
  type: 'link';
  value: string;
  /** Where its address comes from: its own text, the target called `name`, the next anonymous target, or a footnote. */
  via: 'embedded' | 'name' | 'order' | 'footnote';
  name: string;
  url: string | undefined;
  /** It has no target. The author probably did not mean a link, so `raw` is shown instead. */
  broken: boolean;
  raw: string;
}

export interface Substitution extends Extent {
  type: 'substitution';
  value: string;
  replacement: Inline[] | undefined;
  /** For `|name|_`. */
  link: Link | undefined;
}

export interface Node extends Position {
  endLine: number;
  /** The column, counted from 0 with tabs expanded, of its container's left edge. */
  margin: number;
}

export interface Paragraph extends Node, Text {
  type: 'paragraph';
}

export interface Item extends Node {
  marker: string;
  /** The margin of its children. */
  innerMargin: number;
  children: Block[];
}

export interface List extends Node {
  type: 'list';
  ordered: boolean;
  items: Item[];
}

/** A term and its definition, a field, or an option. */
export interface LabelledItem extends Node {
  label: Text;
  children: Block[];
}

export interface EntryList extends Node {
  type: 'definitionList' | 'fieldList' | 'optionList';
  entries: LabelledItem[];
}

export interface BlockQuote extends Node {
  type: 'blockQuote';
  children: Block[];
}

interface LineBlock extends Node {
  type: 'lineBlock';
  texts: Text[];
}

/** Text that is not read as markup. `unparsed` is what could not be read; a fault says why. */
interface Verbatim extends Node {
  type: 'literalBlock' | 'doctestBlock' | 'unparsed' | 'comment';
  value: string;
}

interface Table extends Node {
  type: 'table';
  rows: Block[][][];
}

/** A directive or a footnote. */
export interface Directive extends Node {
  type: 'directive';
  /** In small letters. A footnote has none. */
  name?: string;
  /** What a reader sees before its content, such as "Note:" or "[1]". */
  label: string;
  /** The construct that docutils makes of it, if any. */
  makes: Block['type'] | undefined;
  children: Block[];
}

/** `definition` is a link target or a substitution definition. */
interface Mark extends Node {
  type: 'transition' | 'definition';
}

export interface Title extends Node, Text {
  type: 'title';
  /** The character of the underline. */
  adornment: string;
  overlined: boolean;
  /** The line of the text. */
  textLine: number;
  /** docutils does not take it for a title. */
  malformed: boolean;
}

export type Block = Paragraph | List | EntryList | BlockQuote | LineBlock | Verbatim | Table | Directive | Mark | Title;

/** A title and the blocks up to the next title. Sections stand in a flat list; `level` gives their nesting. */
export interface Section {
  title: Title;
  level: number;
  blocks: Block[];
  /** The last line before the next title. */
  endLine: number;
}

export type FaultKind =
  | 'unclosed-markup'
  | 'unknown-target'
  | 'undefined-substitution'
  | 'duplicate-target'
  | 'unexpected-indent'
  | 'unexpected-unindent'
  | 'missing-literal-block'
  | 'short-underline'
  | 'misplaced-title'
  | 'malformed-title'
  | 'misplaced-transition'
  | 'unknown-directive'
  | 'unknown-role'
  | 'malformed-markup'
  | 'long-line'
  | 'file-inclusion'
  | 'past-limit';

/** Text that docutils accepts without a warning, but does not show as the author meant it. */
type TrapKind = 'section-numbering' | 'missed-link';

/**
 * A problem in the text: something that docutils warns about, that exceeds our limits (`past-limit`), or a `TrapKind`.
 */
export interface Fault extends Position {
  kind: FaultKind | TrapKind;
  /** The text that has the problem. For a kind with several causes, it is a sentence that names the cause. */
  detail: string;
  /** For inline markup: the position just after the text that has the problem. */
  end?: Position;
  /** The block that has the problem. `next` is the block after it. */
  block?: Block;
  next?: Block;
  /** Other text depends on this markup, so changing it alone is not safe. */
  affectsOtherText?: boolean;
  /** How many further faults of this kind were counted but not kept. See `MAX_FAULTS`. */
  unlisted?: number;
}

export interface Document {
  source: Source;
  /** The blocks above the first title. */
  preamble: Block[];
  sections: Section[];
  faults: Fault[];
  /** The faults of a `TrapKind`. They are not in `faults`. */
  traps: Fault[];
  hasTables: boolean;
  /** Each link name in use, with its address if it has exactly one. */
  linkNames: Map<string, string | undefined>;
}
