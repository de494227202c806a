/** Follows the `version` argument of the call of `setup` to its literal. No other literal counts. */
import type { DeclaredVersion } from './format';

interface Token {
  text: string;
  start: number;
  /** How many brackets are open around it. A bracket is outside itself. */
  depth: number;
}

const TOKEN =
  /#.*|\\\r?\n|[a-zA-Z]{0,2}(?:"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?)|\w+|\*\*|[-+*/%|=!<>]=|\S|\n/g;
const PLAIN_STRING = /^([uUrR]?("""|'''|"|'))([^"'\\\n]*)\2$/;
const SETUP_CALLS = ['setup', 'generate_distutils_setup'];
/** A real script has one or two, and each can cost a pass over the file. */
const MOST_CALLS = 20;

/** Without comments, and without the line ends that end no statement. */
function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: text, index: start } of source.matchAll(TOKEN)) {
    if (text.startsWith('#') || text.startsWith('\\') || (text === '\n' && depth > 0)) continue;
    if (')]}'.includes(text)) depth = Math.max(depth - 1, 0);
    tokens.push({ text, start, depth });
    if ('([{'.includes(text)) depth++;
  }
  return tokens;
}

function stringIn(token: Token | undefined): DeclaredVersion | undefined {
  const [, opening = '', , value] = PLAIN_STRING.exec(token?.text ?? '') ?? [];
  return token && value !== undefined ? { start: token.start + opening.length, value } : undefined;
}

/** Each method takes and returns indexes of tokens. */
class Script {
  /** Where the value of each variable starts. One that is assigned twice has no one value, and gets nothing. */
  private readonly variables = new Map<string, number | undefined>();

  constructor(private readonly tokens: Token[]) {
    tokens.forEach(({ text, depth }, at) => {
      if (depth > 0 || (at > 0 && !['\n', ';'].includes(this.text(at - 1)))) return;
      const equals = this.text(at + 1) === ':' ? at + 3 : at + 1;
      if (this.text(equals) === '=') this.variables.set(text, this.variables.has(text) ? undefined : equals + 1);
    });
  }

  private text(at: number): string {
    return this.tokens[at]?.text ?? '\n';
  }

  /** The opening bracket of each outermost call of `setup`. */
  calls(): number[] {
    return this.tokens.flatMap(({ text, depth }, at) =>
      depth <= 1 && SETUP_CALLS.includes(text) && this.text(at + 1) === '(' && this.text(at - 1) !== 'def'
        ? [at + 1]
        : [],
    );
  }

  /** The value of `key` in the call or dictionary that opens at `open`, or in a dictionary that it spreads. */
  valueOf(open: number, key: string, spread = true): number | undefined {
    const inside = (this.tokens[open]?.depth ?? 0) + 1;
    for (let at = open + 1; (this.tokens[at]?.depth ?? 0) >= inside; at++) {
      if (this.tokens[at]?.depth !== inside || (at > open + 1 && this.text(at - 1) !== ',')) continue;
      if (this.text(at) === key && this.text(at + 1) === '=') return at + 2;
      if (this.text(at + 1) === ':' && stringIn(this.tokens[at])?.value === key) return at + 2;
      if (this.text(at) !== '**' || !spread) continue;
      const start = this.variables.get(this.text(at + 1)) ?? at + 1;
      const bracket = this.text(start) === 'dict' ? start + 1 : start;
      const found = '({'.includes(this.text(bracket)) ? this.valueOf(bracket, key, false) : undefined;
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** The string that a value is, through a few variables. */
  literal(at: number | undefined, steps = 3): DeclaredVersion | undefined {
    if (at === undefined || steps < 0 || ![',', ')', '}', '\n', ';', '+'].includes(this.text(at + 1))) return undefined;
    const found = stringIn(this.tokens[at]) ?? this.literal(this.variables.get(this.text(at)), steps - 1);
    // A whole version can take a suffix. Anything else before a plus is only a part of something.
    return this.text(at + 1) !== '+' || /^\d+\.\d+\.\d+$/.test(found?.value ?? '') ? found : undefined;
  }
}

export function versionsInSetupPy(text: string): DeclaredVersion[] {
  const script = new Script(tokensOf(text));
  const found = script
    .calls()
    .slice(0, MOST_CALLS)
    .flatMap((open) => {
      const version = script.literal(script.valueOf(open, 'version'));
      return version ? [{ ...version, name: script.literal(script.valueOf(open, 'name'))?.value }] : [];
    });
  return [...new Map(found.map((version) => [version.start, version])).values()];
}
