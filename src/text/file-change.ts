import type { Decoded } from './encoding';

/** New text for a file. */
export interface FileChange {
  path: string;
  /** Nothing for a new file. */
  before: Decoded | undefined;
  after: string;
}
