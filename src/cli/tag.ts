import type { Command } from 'commander';
import type { Problems } from '../run/problems';
import type { TagFlags } from '../run/tag';
import { command, withPlanOptions, withVersionOptions } from './command';

export function tagCommand(problems: Problems): Command {
  const base = command(
    'tag',
    'stamp the pending section with a version and a date',
    'rep132 tag --bump minor',
  ).argument('[path]', 'a package, or a folder of packages', '.');
  return withPlanOptions(withVersionOptions(base)).action(async (path: string, flags: TagFlags) =>
    (await import('../run/tag')).runTag(path, flags, problems),
  );
}
