import { Argument, type Command } from 'commander';
import { print } from '../host/terminal';
import { command } from './command';
import type { Session } from './session';

export function completionCommand(session: Session): Command {
  return command(
    'completion',
    'print a script for Tab completion in your shell',
    'source <(rep132 completion bash)    # in ~/.bashrc',
    'source <(rep132 completion zsh)     # in ~/.zshrc, after compinit',
  )
    .addArgument(new Argument('<shell>', 'the shell that you use').choices(['bash', 'zsh']))
    .action(async (shell: string, _flags: object, self: Command) => {
      const [{ rules }, { describeProgram }, { bashScript }, { zshScript }] = await Promise.all([
        import('../commands/rules'),
        import('./shells/describe'),
        import('./shells/bash'),
        import('./shells/zsh'),
      ]);
      const ruleIds = (await session.run(rules, {})).rules.map(({ id }) => id);
      const program = describeProgram(self.parent ?? self, ruleIds);
      print(shell === 'bash' ? bashScript(program) : zshScript(program));
    });
}
