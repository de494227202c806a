/** CMakeLists.txt: `project(… VERSION …)`, as a literal or as a variable that is `set` once to a literal. */
import type { BuildFileFormat, DeclaredVersion } from './format';

/** A bracket comment or argument, a line comment, a quoted argument, a parenthesis, or a word. */
const TOKEN = /#?\[(=*)\[[^]*?(?:\]\1\]|$)|#.*|"(?:[^"\\]|\\[^])*"?|[()]|(?:[^\s()#"\\]|\\.)+/g;

/** A piece of the file's text, with its offset. */
interface Literal {
  start: number;
  value: string;
}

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

function findVersions(text: string): DeclaredVersion[] {
  // The keys are references, such as `${NAME}`. A variable that is set twice has the value `undefined`.
  const variables = new Map<string, Literal | undefined>();
  const resolve = (argument: Literal | undefined): Literal | undefined => {
    const found = argument?.value.startsWith('${') ? variables.get(argument.value) : argument;
    return found?.value.includes('$') ? undefined : found;
  };
  const byOffset = new Map<number, DeclaredVersion>();
  for (const { name, args } of parseCommands(text)) {
    if (name === 'set') {
      const reference = `\${${args[0]?.value}}`;
      variables.set(reference, variables.has(reference) ? undefined : args[1]);
    } else if (name === 'project') {
      const keyword = args.findIndex(({ value }, index) => index > 0 && value === 'VERSION');
      const version = keyword < 0 ? undefined : resolve(args[keyword + 1]);
      if (version && /^\d/.test(version.value))
        byOffset.set(version.start, { ...version, name: resolve(args[0])?.value });
    }
  }
  return [...byOffset.values()];
}

export const cmakeLists: BuildFileFormat = {
  fileName: 'CMakeLists.txt',
  buildTypes: ['ament_cmake', 'catkin', 'cmake'],
  keyword: /project\s*\([^)]{0,2000}(?:VERSION|#|")/i,
  findVersions,
};
