import { Option, type Command } from 'commander';
import type { ReleaseOptions } from '../commands/release';
import { command, withPlanOptions, withVersionOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';

export function releaseCommand(session: Session): Command {
  const base = command(
    'release',
    'check, stamp, bump, commit, tag and push',
    'rep132 release --bump minor --dry-run',
    'rep132 release --no-tag',
    'rep132 release --finish',
  );
  const options = withVersionOptions(
    base.argument('[path]', 'the packages to release (default: all of the repository)'),
  )
    .option('-t, --tag-prefix <prefix>', 'what stands before the version in the tag (default: as in the last tag)')
    .option('--no-push', 'commit and tag, but do not push')
    .option('--no-tag', 'only commit, for a pull request')
    .addOption(
      new Option('--finish', 'after that pull request is merged: tag its commit and push the tag').conflicts([
        'tag',
        'bump',
        'version',
        'date',
      ]),
    )
    .option('--keep-compatibility', 'keep the compatibility attribute of the version')
    .option('--no-color', 'use no colour');
  return withPlanOptions(options).action(async (path: string | undefined, flags: ReleaseOptions & PlanFormat) => {
    const { release } = await import('../commands/release');
    reportPlan(await session.run(release, { ...flags, path }), flags);
  });
}
