/** A few invisible characters mean more to docutils, as bloom calls it, than to an editor or to us. */
import { readLayout, type Layout } from '../../changelog/layout';
import { positionAt, type Position } from '../../rst/source';
import type { Fault } from '../../rst/tree';

/* eslint-disable no-control-regex */
/** Python ends a line at each of these. */
const LINE_BREAKS = /[\x1c-\x1e\x85\u2028\u2029]/g;
const INVISIBLE = /[\x1c-\x1f\x85\u2028\u2029\ufeff]/;
/* eslint-enable no-control-regex */

const FATAL: Fault['kind'][] = ['misplaced-title', 'malformed-title', 'file-inclusion'];

/** What invisible characters do to bloom's reading of a file. It has the position of the first of them. */
export interface BloomView extends Position {
  /** The character, as a message calls it. */
  culprit: string;
  cure: string;
  crashes: boolean;
  /** The title of a section that only one of the two readings has as a release. */
  differsIn: string | undefined;
}

function fatalFaults({ document, parts, versions }: Layout): number {
  return document.faults.filter(({ kind }) => FATAL.includes(kind)).length + parts.length - versions.size;
}

/** The pending section counts, since it is the next release. */
function titlesRead({ parts }: Layout): Set<string> {
  return new Set(parts.filter(({ owner }) => !owner).map(({ text }) => text));
}

/** Reads the text a second time, as bloom gets it. Nothing if it has no such character. */
export function bloomViewOf(layout: Layout, bom: boolean): BloomView | undefined {
  const { source } = layout.document;
  const at = source.text.search(INVISIBLE);
  if (!bom && at < 0) return undefined;
  // To docutils a byte order mark is a character like any other, while JavaScript takes it for a space.
  const text = ((bom ? '\ufeff' : '') + source.text).replaceAll('\ufeff', '\u200b');
  const theirs = readLayout(text.replace(LINE_BREAKS, '\n').replaceAll('\x1f', ' '));
  const [ours, read] = [titlesRead(layout), titlesRead(theirs)];
  const code = `U+${source.text.charCodeAt(at).toString(16).toUpperCase().padStart(4, '0')}`;
  return {
    ...positionAt(source, bom ? 0 : at),
    culprit: bom ? 'The byte order mark' : `The invisible character ${code}`,
    cure: bom ? 'Save the file as UTF-8 without one' : 'Remove it, and any other like it',
    crashes: fatalFaults(theirs) > fatalFaults(layout),
    differsIn: [...ours].find((title) => !read.has(title)) ?? [...read].find((title) => !ours.has(title)),
  };
}
