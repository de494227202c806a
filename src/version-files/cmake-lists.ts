/** Finds `project(… VERSION …)`, and follows a variable there to the one `set` that gives it a literal. */
import type { DeclaredVersion } from './format';

/** A bracket comment or argument, a line comment, a quoted argument, a parenthesis, or a word. */
const TOKEN = /#?\[(=*)\[[^]*?(?:\]\1\]|$)|#.*|"(?:[^"\\]|\\[^])*"?|[()]|(?:[^\s()#"\\]|\\.)+/g;

type Argument = Pick<DeclaredVersion, 'start' | 'value'>;

function commandsOf(text: string): { command: string; args: Argument[] }[] {
  const commands: ReturnType<typeof commandsOf> = [];
  let [depth, word] = [0, ''];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.startsWith('#')) continue;
    if (token === '(') {
      if (depth++ === 0) commands.push({ command: word.toLowerCase(), args: [] });
    } else if (token === ')') depth = Math.max(depth - 1, 0);
    else if (depth === 0) word = token;
    else {
      const quoted = token.startsWith('"');
      commands.at(-1)?.args.push({ start: index + Number(quoted), value: quoted ? token.slice(1, -1) : token });
    }
  }
  return commands;
}

export function versionsInCMake(text: string): DeclaredVersion[] {
  const variables = new Map<string, Argument | undefined>();
  const literal = (argument: Argument | undefined): Argument | undefined => {
    const found = argument?.value.startsWith('${') ? variables.get(argument.value) : argument;
    return found?.value.includes('$') ? undefined : found;
  };
  const versions = new Map<number, DeclaredVersion>();
  for (const { command, args } of commandsOf(text)) {
    const variable = `\${${args[0]?.value}}`;
    if (command === 'set') variables.set(variable, variables.has(variable) ? undefined : args[1]);
    const keyword = command === 'project' ? args.findIndex(({ value }, at) => at > 0 && value === 'VERSION') : -1;
    const version = keyword < 0 ? undefined : literal(args[keyword + 1]);
    if (version && /^\d/.test(version.value))
      versions.set(version.start, { ...version, name: literal(args[0])?.value });
  }
  return [...versions.values()];
}
