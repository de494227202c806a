/** bloom reads some invisible characters differently from an editor and from rep132. This works out the effect. */
import { parseLayout, type Layout } from '../../changelog/layout';
import { positionAt, type Position } from '../../rst/source';
import type { Fault } from '../../rst/tree';

/* eslint-disable no-control-regex */
/** Python ends a line at each of these. */
const LINE_BREAKS = /[\x1c-\x1e\x85\u2028\u2029]/g;
const INVISIBLE = /[\x1c-\x1f\x85\u2028\u2029\ufeff]/;
/* eslint-enable no-control-regex */

const FAULTS_THAT_CRASH_BLOOM: Fault['kind'][] = ['misplaced-title', 'malformed-title', 'file-inclusion'];

/** What invisible characters do to bloom's reading of a file. The position is that of the first such character. */
export interface InvisibleCharacterEffect extends Position {
  /** The name of the character, for a message. */
  character: string;
  advice: string;
  crashesBloom: boolean;
  /** A title that is a release for bloom but not for rep132, or the other way round. */
  misreadTitle: string | undefined;
}

function countCrashCauses({ document, parts, versions }: Layout): number {
  const duplicateVersions = parts.length - versions.size;
  return document.faults.filter(({ kind }) => FAULTS_THAT_CRASH_BLOOM.includes(kind)).length + duplicateVersions;
}

/** The pending section is included, because it is the next release. */
function releaseTitles({ parts }: Layout): Set<string> {
  return new Set(parts.filter(({ owner }) => !owner).map(({ text }) => text));
}

/** Replaces the invisible characters, so that our parser reads the text as docutils does in bloom. */
function toTextAsBloomReadsIt(text: string): string {
  // To docutils a byte order mark is an ordinary character, while JavaScript treats it as a space.
  return text.replaceAll('\ufeff', '\u200b').replace(LINE_BREAKS, '\n').replaceAll('\x1f', ' ');
}

/** Parses the text a second time, as bloom reads it. Returns `undefined` if it has no invisible character. */
export function compareWithBloom(layout: Layout, hasBom: boolean): InvisibleCharacterEffect | undefined {
  const { source } = layout.document;
  const offset = source.text.search(INVISIBLE);
  if (!hasBom && offset < 0) return undefined;
  const bloomLayout = parseLayout(toTextAsBloomReadsIt((hasBom ? '\ufeff' : '') + source.text));
  const ourTitles = releaseTitles(layout);
  const bloomTitles = releaseTitles(bloomLayout);
  const code = `U+${source.text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0')}`;
  return {
    ...positionAt(source, hasBom ? 0 : offset),
    character: hasBom ? 'The byte order mark' : `The invisible character ${code}`,
    advice: hasBom ? 'Save the file as UTF-8 without one' : 'Remove it, and any other like it',
    crashesBloom: countCrashCauses(bloomLayout) > countCrashCauses(layout),
    misreadTitle:
      [...ourTitles].find((title) => !bloomTitles.has(title)) ??
      [...bloomTitles].find((title) => !ourTitles.has(title)),
  };
}
