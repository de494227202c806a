/** Interprets text in single backquotes: a link such as `` `label <address>`_ ``, or text with a role. */
import { isSpace, normalizeName, unmask } from './characters';
import type { Plain } from './tree';

/** The parts of `` `label <address>`_ ``. The address is a URL, or the name of another target. */
interface Phrase {
  label: string;
  url?: string;
  alias?: string;
}

/** Turns an address with masked escapes into a URL. Spaces and line breaks are removed, unless they are escaped. */
export function toUrl(masked: string): string {
  const url = /[\s\0]/.test(masked) ? masked.replace(/\0(\s)|[\s\0]/g, (_, kept) => (kept ? ' ' : '')) : masked;
  return url.includes('@') && /^[^@:/]+@[^@:/]+$/.test(url) ? `mailto:${url}` : url;
}

/** The index of the `<` that opens an address at the end of the phrase, or -1. */
function addressStart(masked: string): number {
  const last = masked.length - 1;
  if (masked[last] !== '>' || masked[last - 1] === '\0' || isSpace(masked.charAt(last - 1))) return -1;
  let open = masked.lastIndexOf('<');
  while (open > 0 && masked[open - 1] === '\0') open = masked.lastIndexOf('<', open - 1);
  if (open < 0 || open + 1 === last || isSpace(masked.charAt(open + 1))) return -1;
  for (let at = masked.indexOf('>', open); at < last; at = masked.indexOf('>', at + 1)) {
    if (masked[at - 1] !== '\0') return -1;
  }
  return open === 0 || isSpace(masked.charAt(open - 1)) ? open : -1;
}

export function splitPhrase(masked: string): Phrase {
  const open = addressStart(masked);
  if (open < 0) return { label: unmask(masked) };
  const label = unmask(masked.slice(0, open).trimEnd());
  const address = masked.slice(open + 1, -1);
  if (address.endsWith('_') && !address.endsWith('\0_') && !/^[a-z][a-z0-9.+-]*:\S/i.test(address)) {
    const alias = normalizeName(unmask(address.slice(0, -1)));
    return { label: label || alias, alias };
  }
  const url = toUrl(address);
  return { label: label || url, url };
}

const STYLED = new Map<string, Plain['type']>([
  ['', 'interpreted'],
  ['emphasis', 'emphasis'],
  ['strong', 'strong'],
  ['literal', 'literal'],
  ['code', 'literal'],
  ['math', 'literal'],
]);
const UNSTYLED = 'abbreviation ab acronym ac subscript sub superscript sup title-reference title t'.split(' ');
const NUMBERED = ['pep', 'pep-reference', 'rfc', 'rfc-reference'];

/**
 * Returns the inline node for backquoted text with a role before or after it, or an error message if the role is not
 * valid.
 */
export function applyRole(prefix: string, suffix: string, value: string, custom: Set<string>): Plain | string {
  if ((prefix && suffix) || suffix.endsWith('_'))
    return 'Backquoted text takes one role, or a link mark, but not both.';
  const role = (prefix || suffix).slice(1, -1).toLowerCase();
  const type = STYLED.get(role);
  if (type) return { type, value };
  if (UNSTYLED.includes(role) || custom.has(role)) return { type: 'interpreted', value };
  if (!NUMBERED.includes(role)) return `docutils has no role "${role.slice(0, 40)}".`;
  if (!/^\d+(#.*)?$/.test(value)) return `The role "${role}" takes a number.`;
  return { type: 'text', value: `${role.slice(0, 3).toUpperCase()} ${value}` };
}
