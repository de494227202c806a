import type { Command } from 'commander';
import type { TerminalOptions } from '../commands/release';
import { RELEASE_OPTION_GROUPS } from '../commands/release-options';
import { command, withOptions, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import { withQuestions } from './release-questions';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

export function releaseCommand(session: Session): Command {
  const base = command(
    'release',
    'update changelogs and versions, commit, tag and push',
    'rep132 release --bump minor --dry-run',
    'rep132 release --generate --edit',
    'rep132 release --generate --bump auto',
    'rep132 release --no-tag',
    'rep132 release --finish',
  );
  base.argument('[path]', 'the packages to release (default: the whole repository)');
  for (const [heading, table] of Object.entries(RELEASE_OPTION_GROUPS)) withOptions(base.optionsGroup(heading), table);
  return withPlanOptions(base.optionsGroup('Options:')).action(
    async (path: string | undefined, flags: TerminalOptions & PlanFormat) => {
      requirePathIsNoVersion('release', path);
      const { releaseAtTerminal } = await import('../commands/release');
      const result = await session.run(
        (cwd, options: TerminalOptions) => releaseAtTerminal(cwd, withQuestions(options, flags, session)),
        { ...flags, path },
      );
      reportPlan(result, flags);
    },
  );
}
