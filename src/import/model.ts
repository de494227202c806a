import type { Content, Span } from '../changelog/model';
import type { Warning } from '../text/errors';
import { quote } from '../text/strings';

export interface HeadingPiece {
  type: 'heading';
  line: number;
  depth: number;
  spans: Span[];
  /** Set if the reader already knows that this heading does not start a release. */
  freeText?: boolean;
}

/** What every reader makes of its format: headings and content, in the order of the file. */
export type Piece = HeadingPiece | { type: 'content'; body: Content[] } | { type: 'comment'; text: string };

export interface Imported {
  pieces: Piece[];
  /** Warnings about text that had to be changed or moved. */
  warnings: Warning[];
  /** The package's name, if the format gives one. */
  name?: string;
}

export interface ImportedSection {
  /** It is `undefined` for the text above the first section. */
  title: string | undefined;
  body: Content[];
  comments: string[];
  /** Set for a release and for the pending section. `key` is the version, or `Forthcoming`. */
  release?: { key: string; epoch: number | undefined; line: number };
  /** Set for a heading that groups the releases below it. */
  isSeries?: boolean;
}

export const CODE_BLOCK_WARNING = 'REP 132 forbids code blocks, so each line of this one becomes an inline literal.';

export function versionChangeWarning(from: string, to: string, line: number): Warning {
  return {
    line,
    message: `the version ${quote(from)} becomes ${to}, since a ROS version is X.Y.Z. Check that it fits.`,
  };
}
