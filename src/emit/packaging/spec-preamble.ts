/** The Name, Epoch, Version and Release of a spec, as far as its own text settles them. No macro is run. */
import { linesIn, type SpecLine, type SpecNode } from './spec-outline';

export interface SpecTag {
  /** Each line that gives it. */
  lines: [SpecLine, ...SpecLine[]];
  /** Nothing if it depends on a condition, or on a macro from outside the spec. */
  value: string | undefined;
}

/** The bodies of macros. One whose body is not known is there with none. */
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
const UNKNOWN = '%';

/** The text with its macros expanded. An optional one that the spec does not define, such as `%{?dist}`, is empty. */
export function expandMacros(text: string, macros: Macros): string | undefined {
  // Macros can refer to each other without end.
  let steps = 200;
  const expand = (part: string): string =>
    part.length > 500
      ? UNKNOWN
      : part.replace(MACRO, (_, ...groups: (string | undefined)[]) => {
          const [flags, name, choice] = [groups[0] ?? groups[3] ?? '', groups[1] ?? groups[4] ?? '', groups[2]];
          const body = name === 'nil' ? '' : macros.get(name);
          if (steps-- <= 0 || (macros.has(name) && body === undefined)) return UNKNOWN;
          if (!flags.includes('?')) return body === undefined || choice !== undefined ? UNKNOWN : expand(body);
          if (macros.has(name) === flags.includes('!')) return '';
          return expand(choice ?? body ?? '');
        });
  const expanded = expand(text).trim();
  return expanded.includes(UNKNOWN) ? undefined : expanded;
}

function define(text: string, macros: Macros): void {
  const [, optional, inner] = DEFAULT.exec(text) ?? [];
  if (optional !== undefined && macros.has(optional)) return;
  const [, kind, name, body = ''] = DEFINITION.exec(inner ?? text) ?? [];
  if (name !== undefined) return void macros.set(name, kind === 'global' ? expandMacros(body, macros) : body.trim());
  const [, removed] = /^\s*%undefine\s+(\w+)/.exec(text) ?? [];
  if (removed !== undefined) return void macros.delete(removed);
  for (const [, hidden = ''] of text.matchAll(/%(?:define|global)\s+(\w+)/g)) macros.set(hidden, undefined);
}

export function readPreamble(outline: SpecNode[]): Preamble {
  const tags: Preamble['tags'] = {};
  const end = linesIn(outline).find(({ type }) => type !== 'text')?.line ?? Infinity;
  const read = (nodes: SpecNode[], macros: Macros): Macros => {
    for (const node of nodes.filter(({ line }) => line < end)) {
      if (node.type === 'conditional') {
        const arms = node.arms.map((arm) => read(arm, new Map(macros)));
        for (const name of new Set(arms.flatMap((arm) => [...arm.keys()]))) {
          const bodies = new Set(arms.map((arm) => arm.get(name)));
          macros.set(name, bodies.size === 1 ? [...bodies][0] : undefined);
        }
        continue;
      }
      const [, , written, rest = ''] = TAG.exec(node.text) ?? [];
      if (written === undefined) {
        define(node.text, macros);
        continue;
      }
      const name = written.toLowerCase() as keyof Preamble['tags'];
      const expanded = expandMacros(rest, macros);
      const value = /^[a-z\d][\w.+~^-]*$/i.test(expanded ?? '') ? expanded : undefined;
      const earlier = tags[name];
      if (earlier) earlier.lines.push(node);
      tags[name] = { lines: earlier?.lines ?? [node], value: !earlier || earlier.value === value ? value : undefined };
      macros.set(name, value);
    }
    return macros;
  };
  return { tags, macros: read(outline, new Map()) };
}
