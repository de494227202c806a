/**
 * Finds the Name, Epoch, Version and Release of a spec, as far as its text alone decides them. No code in it is run.
 */
import { flattenLines, type SpecLine, type SpecNode } from './spec-outline';

export interface SpecTag {
  /** Every line that sets the tag. */
  lines: [SpecLine, ...SpecLine[]];
  /** Undefined if it depends on a condition, or on a macro from outside the spec. */
  value: string | undefined;
}

/** The body of each macro. It is undefined for a macro that is defined but whose body is not known. */
type Macros = Map<string, string | undefined>;

export interface Preamble {
  tags: Partial<Record<'name' | 'epoch' | 'version' | 'release', SpecTag>>;
  macros: Macros;
}

export const TAG = /^(\s*(name|epoch|version|release)\s*:\s*)(\S.*)/i;
const DEFINITION = /^\s*%(define|global)\s+(\w+)\s+(\S.*)/;
/** `%{!?name:%global name value}` gives a value that the builder can override. */
const DEFAULT = /^\s*%\{(?:!\?|\?!)(\w+):\s*(%(?:define|global)\s.*)\}\s*$/;
const MACRO = /%(?:\{([!?]*)(\w+)(?::((?:[^{}]|\{[^{}]*\})*))?\}|([!?]*)(\w+))/g;
/** Stands for text that cannot be expanded. A fully expanded text has no percent sign. */
const UNKNOWN = '%';

/**
 * Expands the macros in `text`, or returns undefined if one is not known. An optional macro that the spec does not
 * define, such as `%{?dist}`, is empty.
 */
export function expandMacros(text: string, macros: Macros): string | undefined {
  // Macros can refer to each other without end.
  let steps = 200;
  const expandMacro = (flags: string, name: string, choice: string | undefined): string => {
    const body = name === 'nil' ? '' : macros.get(name);
    if (steps-- <= 0 || (macros.has(name) && body === undefined)) return UNKNOWN;
    if (!flags.includes('?')) return body === undefined || choice !== undefined ? UNKNOWN : expand(body);
    if (macros.has(name) === flags.includes('!')) return '';
    return expand(choice ?? body ?? '');
  };
  const expand = (part: string): string => {
    if (part.length > 500) return UNKNOWN;
    return part.replace(MACRO, (_, ...groups: (string | undefined)[]) => {
      const [bracedFlags, bracedName, choice, bareFlags, bareName] = groups;
      return expandMacro(bracedFlags ?? bareFlags ?? '', bracedName ?? bareName ?? '', choice);
    });
  };
  const expanded = expand(text).trim();
  return expanded.includes(UNKNOWN) ? undefined : expanded;
}

/** Updates `macros` if the line defines or undefines one. */
function recordDefinition(text: string, macros: Macros): void {
  const [, optional, inner] = DEFAULT.exec(text) ?? [];
  if (optional !== undefined && macros.has(optional)) return;
  const [, kind, name, body = ''] = DEFINITION.exec(inner ?? text) ?? [];
  const [, removed] = /^\s*%undefine\s+(\w+)/.exec(text) ?? [];
  if (name !== undefined) {
    macros.set(name, kind === 'global' ? expandMacros(body, macros) : body.trim());
  } else if (removed !== undefined) {
    macros.delete(removed);
  } else {
    // A definition inside another macro may or may not take effect.
    for (const [, nested = ''] of text.matchAll(/%(?:define|global)\s+(\w+)/g)) macros.set(nested, undefined);
  }
}

/** Updates the preamble with one line. A tag also defines a macro of the same name. */
function recordLine(node: SpecLine, { tags, macros }: Preamble): void {
  const [, , tagName, rest = ''] = TAG.exec(node.text) ?? [];
  if (tagName === undefined) {
    recordDefinition(node.text, macros);
    return;
  }
  const name = tagName.toLowerCase() as keyof Preamble['tags'];
  const expanded = expandMacros(rest, macros);
  const value = /^[a-z\d][\w.+~^-]*$/i.test(expanded ?? '') ? expanded : undefined;
  const tag = tags[name];
  if (tag) {
    tag.lines.push(node);
    if (tag.value !== value) tag.value = undefined;
  } else {
    tags[name] = { lines: [node], value };
  }
  macros.set(name, value);
}

/** After a conditional, a macro is known only if every branch gives it the same body. */
function mergeBranchMacros(branches: Macros[], macros: Macros): void {
  for (const name of new Set(branches.flatMap((branch) => [...branch.keys()]))) {
    const bodies = new Set(branches.map((branch) => branch.get(name)));
    macros.set(name, bodies.size === 1 ? [...bodies][0] : undefined);
  }
}

export function parsePreamble(outline: SpecNode[]): Preamble {
  const tags: Preamble['tags'] = {};
  const firstSectionLine = flattenLines(outline).find(({ type }) => type !== 'text')?.line ?? Infinity;
  const visit = (nodes: SpecNode[], macros: Macros): Macros => {
    for (const node of nodes.filter(({ line }) => line < firstSectionLine)) {
      if (node.type === 'conditional') {
        const branches = node.branches.map((branch) => visit(branch, new Map(macros)));
        mergeBranchMacros(branches, macros);
      } else {
        recordLine(node, { tags, macros });
      }
    }
    return macros;
  };
  return { tags, macros: visit(outline, new Map()) };
}
