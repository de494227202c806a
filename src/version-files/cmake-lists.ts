/**
 * CMakeLists.txt: `project(… VERSION …)`. The version can be a literal, or be joined from variables that are each
 * `set` once, as in `${MAJOR}.${MINOR}.${PATCH}`. Older projects join those in a variable `<project>_VERSION` instead.
 */
import { isVersion } from '../changelog/version';
import type { BuildFileFormat, DeclaredVersion, Literal } from './format';

/** A bracket comment or argument, a line comment, a quoted argument, a parenthesis, or a word. */
const TOKEN = /#?\[(=*)\[[^]*?(?:\]\1\]|$)|#.*|"(?:[^"\\]|\\[^])*"?|[()]|(?:[^\s()#"\\]|\\.)+/g;

/** The start of a reference to a variable, its end, other text, or a `$` that starts something else. */
const ARGUMENT_PIECE = /\$\{|\}|[^$}]+|\$/g;
/** No name or version is longer. Without a limit, variables that each repeat the one before would fill the memory. */
const MAX_VALUE_LENGTH = 200;

/** A value, as the pieces of the file's text that it is joined from. */
type Value = Literal[];

/** By name. The value is `undefined` if it is computed, or if the variable is set twice. */
type Variables = Map<string, Value | undefined>;

interface Command {
  /** In lower case. */
  name: string;
  /** Without their quotes. */
  args: Literal[];
}

function parseCommands(text: string): Command[] {
  const commands: Command[] = [];
  let depth = 0;
  let lastWord = '';
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.startsWith('#')) continue;
    if (token === '(') {
      if (depth === 0) commands.push({ name: lastWord.toLowerCase(), args: [] });
      depth++;
    } else if (token === ')') {
      depth = Math.max(depth - 1, 0);
    } else if (depth === 0) {
      lastWord = token;
    } else if (token.startsWith('"')) {
      commands.at(-1)?.args.push({ start: index + 1, value: token.slice(1, -1) });
    } else {
      commands.at(-1)?.args.push({ start: index, value: token });
    }
  }
  return commands;
}

function valueText(value: Value): string {
  return value.map((piece) => piece.value).join('');
}

/** Replaces each `${NAME}` in an argument. Returns `undefined` if the value of any variable is not known. */
function expand(argument: Literal | undefined, variables: Variables): Value | undefined {
  if (!argument || argument.value.length > MAX_VALUE_LENGTH) return undefined;
  // References can be nested, as in `${${NAME}_MAJOR}`. Each `${` puts the value so far on this stack.
  const outer: Value[] = [];
  let value: Value = [];
  for (const { 0: piece, index } of argument.value.matchAll(ARGUMENT_PIECE)) {
    if (piece === '$') return undefined;
    if (piece === '${') {
      outer.push(value);
      value = [];
    } else if (piece === '}' && outer.length > 0) {
      const variable = variables.get(valueText(value));
      if (!variable) return undefined;
      value = [...(outer.pop() ?? []), ...variable];
    } else {
      value.push({ start: argument.start + index, value: piece });
    }
  }
  return outer.length === 0 && valueText(value).length <= MAX_VALUE_LENGTH ? value : undefined;
}

function expandToText(argument: Literal | undefined, variables: Variables): string | undefined {
  const value = expand(argument, variables);
  return value && valueText(value);
}

/** Where each number of a joined version is written. Empty if two numbers share a place, or if one has two places. */
function locateNumbers(version: Value): Literal[] {
  const numbers = version.flatMap(({ start, value }) =>
    [...value.matchAll(/[^.]+/g)].map((match) => ({ start: start + match.index, value: match[0] })),
  );
  const places = new Set(numbers.map(({ start }) => start));
  const isSeparable = places.size === numbers.length && numbers.length === valueText(version).split('.').length;
  return isSeparable ? numbers : [];
}

function findProjectVersion(args: Literal[], variables: Variables): DeclaredVersion | undefined {
  const keyword = args.findIndex(({ value }, index) => index > 0 && value === 'VERSION');
  const argument = keyword < 0 ? undefined : args[keyword + 1];
  const version = expand(argument, variables);
  const firstPiece = version?.[0];
  if (!argument || !firstPiece || !/^\d/.test(firstPiece.value)) return undefined;
  const name = expandToText(args[0], variables);
  if (version.length === 1) return { ...firstPiece, name };
  return { start: argument.start, value: valueText(version), parts: locateNumbers(version), name };
}

/** The version in `set(<project>_VERSION ${MAJOR}.${MINOR}.${PATCH})`, if `args` are those of such a command. */
function findJoinedVersion([variable, argument]: Literal[], variables: Variables): DeclaredVersion | undefined {
  const projectName = variables.get('PROJECT_NAME');
  const name = projectName && valueText(projectName);
  if (!name || expandToText(variable, variables)?.toLowerCase() !== `${name.toLowerCase()}_version`) return undefined;
  const version = expand(argument, variables);
  if (!argument || !version || version.length === 1 || !isVersion(valueText(version))) return undefined;
  return { start: argument.start, value: valueText(version), parts: locateNumbers(version), name };
}

function findVersions(text: string): DeclaredVersion[] {
  const variables: Variables = new Map();
  // Two calls of project() can use the same variable, and its literal must be listed once.
  const byOffset = new Map<number, DeclaredVersion>();
  let joined: DeclaredVersion | undefined;
  for (const { name, args } of parseCommands(text)) {
    if (name === 'set') {
      joined ??= findJoinedVersion(args, variables);
      const variable = expandToText(args[0], variables) ?? '';
      variables.set(variable, variables.has(variable) ? undefined : expand(args[1], variables));
    } else if (name === 'project') {
      const version = findProjectVersion(args, variables);
      if (version) byOffset.set(version.start, version);
      variables.set('PROJECT_NAME', expand(args[0], variables));
    }
  }
  return byOffset.size === 0 && joined ? [joined] : [...byOffset.values()];
}

export const cmakeLists: BuildFileFormat = {
  fileName: 'CMakeLists.txt',
  buildTypes: ['ament_cmake', 'catkin', 'cmake'],
  keyword: /project\s*\([^)]{0,2000}(?:VERSION|#|")|_VERSION\s+"?\$\{/i,
  partsKeyword: /\$\{/,
  findVersions,
};
