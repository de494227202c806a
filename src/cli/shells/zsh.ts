/** The completion script for zsh. It works when it is sourced, and as the file `_rep132` in a folder of `fpath`. */
import { quoteForShell } from '../../text/strings';
import type { ShellCommand, ShellOption, ShellProgram, Values } from './describe';

/** What `_arguments` calls an action. */
function offer(values: Values): string {
  if (values === 'paths') return '_files';
  return values.length > 0 ? `(${values.join(' ')})` : ' ';
}

function optionSpecs({ flags, description, values }: ShellOption): string[] {
  const help = `[${description.replace(/[\\[\]:]/g, '\\$&')}]`;
  if (values === undefined) return flags.map((flag) => `${flag}${help}`);
  // With `*` an option can be repeated. With `=` or `+` its value can be joined to it: --output=FILE or -oFILE.
  return flags.map((flag) => `*${flag}${flag.startsWith('--') ? '=' : '+'}${help}:value:${offer(values)}`);
}

function quoteOnLines(words: string[]): string {
  return words.map((word) => ` \\\n        ${quoteForShell(word)}`).join('');
}

function commandCase({ name, options, argumentValues }: ShellCommand): string {
  const specs = [...options.flatMap(optionSpecs), `*:argument:${offer(argumentValues)}`];
  return `    ${name})\n      _arguments -s -S${quoteOnLines(specs)} ;;`;
}

export function zshScript({ options, commands }: ShellProgram): string {
  return `#compdef rep132
# Tab completion for rep132. Add this to ~/.zshrc, after compinit: source <(rep132 completion zsh)
_rep132() {
  if ((CURRENT == 2)); then
    if [[ $PREFIX == -* ]]; then
      _arguments${quoteOnLines(options.flatMap(optionSpecs))}
    else
      local -a names=(${quoteOnLines(commands.map(({ name, description }) => `${name}:${description}`))})
      _describe command names
    fi
    return
  fi

  shift words
  ((CURRENT--))
  case $words[1] in
${commands.map(commandCase).join('\n')}
  esac
}

if [[ $funcstack[1] == _rep132 ]]; then _rep132 "$@"; else compdef _rep132 rep132; fi
`;
}
