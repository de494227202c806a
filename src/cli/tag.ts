import type { Command } from 'commander';
import { STAMP_OPTIONS } from '../commands/release-options';
import type { TagOptions } from '../commands/tag';
import { command, withOptions, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

export function tagCommand(session: Session): Command {
  const base = command(
    'tag',
    'give the pending section a version and a date; this makes no git tag',
    'rep132 tag --bump minor',
  ).argument('[path]', 'a package, or a folder of packages', '.');
  return withPlanOptions(withOptions(base, STAMP_OPTIONS)).action(
    async (path: string, flags: TagOptions & PlanFormat) => {
      requirePathIsNoVersion('tag', path);
      const { tag } = await import('../commands/tag');
      reportPlan(await session.run(tag, { ...flags, path }), flags);
    },
  );
}
