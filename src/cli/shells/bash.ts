/** The completion script for bash. It does not need the package bash-completion. */
import type { ShellCommand, ShellOption, ShellProgram, Values } from './describe';

function offer(values: Values): string {
  return values === 'paths' ? 'paths=yes' : `words='${values.join(' ')}'`;
}

function offerFlags(options: ShellOption[]): string {
  return offer(options.flatMap(({ flags }) => flags));
}

/** The cases of one command. Each pattern is matched against "COMMAND PREVIOUS_WORD WORD". */
function commandCases({ name, options, argumentValues }: ShellCommand): string[] {
  const valueCases = options.flatMap(({ flags, values }) =>
    values === undefined ? [] : flags.map((flag) => `'${name} ${flag} '*) ${offer(values)} ;;`),
  );
  return [...valueCases, `'${name} '*' -') ${offerFlags(options)} ;;`, `'${name} '*) ${offer(argumentValues)} ;;`];
}

export function bashScript({ options, commands }: ShellProgram): string {
  return `# Tab completion for rep132. Add this to ~/.bashrc: source <(rep132 completion bash)
_rep132() {
  local IFS=' ' word=$2 previous=$3 command='' words='' paths=''
  ((COMP_CWORD > 1)) && command=\${COMP_WORDS[1]}
  # bash splits --format=json into three words.
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}

  # Only the first letter of the word matters, and a quoted word can hold spaces.
  case "$command \${previous// /_} \${word:0:1}" in
    *[\\<\\>]' '*) paths=yes ;;
    ' '*' -') ${offerFlags(options)} ;;
    ' '*) ${offer(commands.map(({ name }) => name))} ;;
    ${commands.flatMap(commandCases).join('\n    ')}
  esac

  # With no reply, bash completes paths itself. bash 3 has no compopt to turn that off.
  COMPREPLY=()
  [[ $paths ]] && return
  compopt +o default +o bashdefault 2>/dev/null
  local each
  for each in $words; do [[ $each == "$word"* ]] && COMPREPLY+=("$each"); done
  return 0
}
complete -o default -o bashdefault -F _rep132 rep132
`;
}
