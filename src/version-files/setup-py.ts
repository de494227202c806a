/** setup.py: the `version` argument of `setup()`, as a literal or a variable. Other versions in the script stay. */
import { PYTHON_BUILD_TYPES, type BuildFileFormat, type DeclaredVersion } from './format';

interface Token {
  text: string;
  start: number;
  /** How many brackets are open around the token. A bracket does not count itself. */
  depth: number;
}

/** A comment, an escaped line break, a string, a word, an operator, any other character, or a line break. */
const TOKEN =
  /#.*|\\\r?\n|[a-zA-Z]{0,2}(?:"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\[^])*'?)|\w+|\*\*|[-+*/%|=!<>]=|\S|\n/g;
const PLAIN_STRING = /^([uUrR]?("""|'''|"|'))([^"'\\\n]*)\2$/;
const STATEMENT_ENDS = ['\n', ';'];
const VALUE_ENDS = [...STATEMENT_ENDS, ',', ')', '}', '+'];
const SETUP_FUNCTIONS = ['setup', 'generate_distutils_setup'];
/** A real script has one or two calls, and each one can cost a pass over the whole file. */
const MAX_CALLS = 20;
/** Variables can refer to each other in a circle, so only this many are followed. */
const MAX_VARIABLE_STEPS = 3;

/** Leaves out comments, and the line breaks that do not end a statement. */
function tokenize(source: string): Token[] {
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

/** The content of a string that has no escapes and no placeholders. */
function parsePlainString(token: Token | undefined): DeclaredVersion | undefined {
  const [, opening = '', , value] = PLAIN_STRING.exec(token?.text ?? '') ?? [];
  return token && value !== undefined ? { start: token.start + opening.length, value } : undefined;
}

/** A Python script as a list of tokens. The numbers that its methods take and return are indexes in that list. */
class Script {
  /** Where the value of each variable starts. It is `undefined` for a variable that is assigned twice. */
  private readonly variables = new Map<string, number | undefined>();

  constructor(private readonly tokens: Token[]) {
    tokens.forEach(({ text, depth }, index) => {
      if (depth > 0 || !STATEMENT_ENDS.includes(this.textAt(index - 1))) return;
      const hasTypeHint = this.textAt(index + 1) === ':';
      const equalsSign = hasTypeHint ? index + 3 : index + 1;
      if (this.textAt(equalsSign) !== '=') return;
      this.variables.set(text, this.variables.has(text) ? undefined : equalsSign + 1);
    });
  }

  /** The start and the end of the script count as line breaks. */
  private textAt(index: number): string {
    return this.tokens[index]?.text ?? '\n';
  }

  /** The opening bracket of each call of a setup function that is inside at most one other call. */
  findSetupCalls(): number[] {
    return this.tokens.flatMap(({ text, depth }, index) => {
      if (depth > 1 || !SETUP_FUNCTIONS.includes(text)) return [];
      const isCall = this.textAt(index + 1) === '(' && this.textAt(index - 1) !== 'def';
      return isCall ? [index + 1] : [];
    });
  }

  /** The value of `key` in the call or dictionary that opens at `bracket`, or in one that it unpacks with `**`. */
  findArgument(bracket: number, key: string, followUnpacking = true): number | undefined {
    const depthInside = (this.tokens[bracket]?.depth ?? 0) + 1;
    for (let index = bracket + 1; (this.tokens[index]?.depth ?? 0) >= depthInside; index++) {
      const startsArgument = index === bracket + 1 || this.textAt(index - 1) === ',';
      if (this.tokens[index]?.depth !== depthInside || !startsArgument) continue;
      if (this.isKey(index, key)) return index + 2;
      if (this.textAt(index) !== '**' || !followUnpacking) continue;
      const dictionary = this.findDictionary(index + 1);
      const found = dictionary === undefined ? undefined : this.findArgument(dictionary, key, false);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** Whether `key=` or `'key':` starts at `index`. */
  private isKey(index: number, key: string): boolean {
    const next = this.textAt(index + 1);
    if (next === '=') return this.textAt(index) === key;
    return next === ':' && parsePlainString(this.tokens[index])?.value === key;
  }

  /** The opening bracket of the `{…}` or `dict(…)` that is at `index`, or that the variable at `index` has. */
  private findDictionary(index: number): number | undefined {
    const start = this.variables.get(this.textAt(index)) ?? index;
    const bracket = this.textAt(start) === 'dict' ? start + 1 : start;
    return '({'.includes(this.textAt(bracket)) ? bracket : undefined;
  }

  /** The string that is at `index`, or that the variable at `index` has. */
  resolveString(index: number | undefined, stepsLeft = MAX_VARIABLE_STEPS): DeclaredVersion | undefined {
    if (index === undefined || stepsLeft < 0) return undefined;
    const next = this.textAt(index + 1);
    if (!VALUE_ENDS.includes(next)) return undefined;
    const found =
      parsePlainString(this.tokens[index]) ?? this.resolveString(this.variables.get(this.textAt(index)), stepsLeft - 1);
    // In `'1.2.3' + suffix` the string is the version. In `'1.' + minor` it is only a part of it.
    if (next === '+' && !/^\d+\.\d+\.\d+$/.test(found?.value ?? '')) return undefined;
    return found;
  }
}

function findVersions(text: string): DeclaredVersion[] {
  const script = new Script(tokenize(text));
  // Two calls can use the same variable, and its literal must be listed once.
  const byOffset = new Map<number, DeclaredVersion>();
  for (const bracket of script.findSetupCalls().slice(0, MAX_CALLS)) {
    const version = script.resolveString(script.findArgument(bracket, 'version'));
    if (!version) continue;
    const name = script.resolveString(script.findArgument(bracket, 'name'));
    byOffset.set(version.start, { ...version, name: name?.value });
  }
  return [...byOffset.values()];
}

export const setupPy: BuildFileFormat = {
  fileName: 'setup.py',
  buildTypes: PYTHON_BUILD_TYPES,
  isPython: true,
  keyword: /version/,
  findVersions,
};
