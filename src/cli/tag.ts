import type { Command } from 'commander';
import type { Reporter } from '../host/messages';
import type { TagFlags } from '../commands/tag';
import { command, withPlanOptions, withVersionOptions } from './command';

export function tagCommand(reporter: Reporter): Command {
  const base = command(
    'tag',
    'stamp the pending section with a version and a date',
    'rep132 tag --bump minor',
  ).argument('[path]', 'a package, or a folder of packages', '.');
  return withPlanOptions(withVersionOptions(base)).action(async (path: string, flags: TagFlags) =>
    (await import('../commands/tag')).runTag(path, flags, reporter),
  );
}
