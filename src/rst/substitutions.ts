import { MAX_FILE_BYTES, MAX_LINE_LENGTH, MAX_NESTING } from '../text/limits';
import { normalizeName } from './characters';
import { reportInline, type Reader } from './reader';
import type { Inline } from './tree';

/** The length and the nesting depth of a replacement, once the substitutions inside it are replaced too. */
interface Expansion {
  length: number;
  depth: number;
}

const ENDLESS: Expansion = { length: Infinity, depth: Infinity };

function addressLength(inline: Inline): number {
  const link = inline.type === 'substitution' ? inline.link : inline;
  return link?.type === 'link' ? (link.url?.length ?? 0) : 0;
}

/** Gives each `|name|` its replacement, unless that is missing, refers to itself, or would grow without bounds. */
export function resolveSubstitutions(reader: Reader): void {
  const folded = new Map([...reader.replacements].map(([name, inlines]) => [normalizeName(name), inlines]));
  const lookUp = (name: string): Inline[] | undefined =>
    reader.replacements.get(name) ?? folded.get(normalizeName(name));

  const measured = new Map<Inline[], Expansion>();
  const measure = (inlines: Inline[], level: number): Expansion => {
    const known = level > MAX_NESTING ? ENDLESS : measured.get(inlines);
    if (known) return known;
    // If the loop below comes back to these inlines, the definition is circular, and this value is what it finds.
    measured.set(inlines, ENDLESS);
    const total = { length: 0, depth: 0 };
    for (const inline of inlines) {
      const nested = inline.type === 'substitution' ? lookUp(inline.value) : undefined;
      const { length, depth } = nested ? measure(nested, level + 1) : { length: inline.value.length || 1, depth: 0 };
      total.length += length + addressLength(inline);
      total.depth = Math.max(total.depth, depth + 1);
    }
    measured.set(inlines, total);
    return total;
  };

  let bytesLeft = MAX_FILE_BYTES;
  for (const use of reader.substitutions) {
    const replacement = lookUp(use.value);
    const { length, depth } = replacement ? measure(replacement, 0) : ENDLESS;
    if (length <= Math.min(MAX_LINE_LENGTH, bytesLeft) && depth <= MAX_NESTING) {
      bytesLeft -= length;
      use.replacement = replacement;
    } else reportInline(reader, 'undefined-substitution', use, use.value, replacement !== undefined);
  }
}
