import { MAX_FILE_BYTES, MAX_LINE_LENGTH, MAX_NESTING } from '../text/limits';
import { normalizeName } from './characters';
import { reportInline, type Reader } from './reader';
import type { Inline } from './tree';

interface Expansion {
  length: number;
  depth: number;
}

const ENDLESS: Expansion = { length: Infinity, depth: Infinity };

/** Gives each `|name|` its replacement, unless that is missing, refers to itself, or would grow without bounds. */
export function resolveSubstitutions(reader: Reader): void {
  const folded = new Map([...reader.replacements].map(([name, inlines]) => [normalizeName(name), inlines]));
  const lookUp = (name: string): Inline[] | undefined =>
    reader.replacements.get(name) ?? folded.get(normalizeName(name));

  const measured = new Map<Inline[], Expansion>();
  const measure = (inlines: Inline[], level: number): Expansion => {
    const known = level > MAX_NESTING ? ENDLESS : measured.get(inlines);
    if (known) return known;
    measured.set(inlines, ENDLESS);
    const total = { length: 0, depth: 0 };
    for (const inline of inlines) {
      const nested = inline.type === 'substitution' ? lookUp(inline.value) : undefined;
      const link = inline.type === 'substitution' ? inline.link : inline.type === 'link' ? inline : undefined;
      const address = link?.url?.length ?? 0;
      const own = inline.value.length;
      const { length, depth } = nested ? measure(nested, level + 1) : { length: own || 1, depth: 0 };
      total.length += length + address;
      total.depth = Math.max(total.depth, depth + 1);
    }
    measured.set(inlines, total);
    return total;
  };

  let budget = MAX_FILE_BYTES;
  for (const use of reader.substitutions) {
    const replacement = lookUp(use.value);
    const { length, depth } = replacement ? measure(replacement, 0) : ENDLESS;
    if (length <= Math.min(MAX_LINE_LENGTH, budget) && depth <= MAX_NESTING) {
      budget -= length;
      use.replacement = replacement;
    } else reportInline(reader, 'undefined-substitution', use, use.value, replacement !== undefined);
  }
}
