import type { Command } from 'commander';
import { print } from '../host/terminal';
import { command } from './command';
import type { Session } from './session';

export function bloomOverlayCommand(session: Session): Command {
  return command(
    'bloom-overlay',
    'make bloom use rep132 for the packages of the ROS build farm',
    'rep132 bloom-overlay ../my_repo-release/overlay',
  )
    .argument('<dir>', 'the folder to write to, in a clone of the release repository')
    .argument('[path]', 'the source repository', '.')
    .action(async (dir: string, path: string) => {
      const { bloomOverlay } = await import('../commands/bloom-overlay');
      print((await session.run(bloomOverlay, { dir, path })).text);
    });
}
