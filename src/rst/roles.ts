import type { Plain } from './tree';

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

/** What backquoted text with a role before or after it stands for, or a sentence that says why it is a fault. */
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
