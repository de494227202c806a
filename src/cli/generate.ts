import { Option, type Command } from 'commander';
import type { GenerateOptions } from '../commands/generate';
import { DRAFTING_OPTIONS } from '../commands/release-options';
import { print } from '../host/terminal';
import { toJson } from '../text/strings';
import { command, withOptions, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';

type GenerateFlags = GenerateOptions & PlanFormat & { skipMerges?: boolean };

export function generateCommand(session: Session): Command {
  const base = command(
    'generate',
    'add the new commits to the pending (Forthcoming) section',
    'rep132 generate',
    'rep132 generate --all --dry-run',
  )
    .argument('[path]', 'a package, or a folder of packages', '.')
    .addOption(
      new Option('-a, --all', 'also write the past releases, for packages that have no changelog yet').conflicts(
        'since',
      ),
    )
    .option('--since <ref>', 'list the commits after this revision (default: after the last release)')
    .addOption(new Option('--skip-merges', 'list commits, and not the titles of pull requests').conflicts('onlyMerges'))
    .option('--print-root', 'print one changelog for the whole repository, and write nothing');
  return withPlanOptions(withOptions(base, DRAFTING_OPTIONS)).action(async (path: string, flags: GenerateFlags) => {
    const { generate } = await import('../commands/generate');
    const onlyMerges = flags.skipMerges ? false : flags.onlyMerges;
    const byPullRequest = flags.byPullRequest ?? (flags.skipMerges ? false : undefined);
    const result = await session.run(generate, { ...flags, onlyMerges, byPullRequest, path });
    if (result.text === undefined) reportPlan(result, flags);
    else print(flags.format === 'json' ? toJson({ text: result.text }) : result.text);
  });
}
