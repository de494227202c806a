import { Option, type Command } from 'commander';
import type { DialogOptions } from '../commands/release-dialog';
import { choiceOption, command, withDraftOptions, withPlanOptions, withVersionOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import { withQuestions } from './release-questions';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

export function releaseCommand(session: Session): Command {
  const base = command(
    'release',
    'check, stamp, bump, commit, tag and push',
    'rep132 release --bump minor --dry-run',
    'rep132 release --generate --edit',
    'rep132 release --generate --bump auto',
    'rep132 release --no-tag',
    'rep132 release --finish',
  );
  const options = withVersionOptions(
    base.argument('[path]', 'the packages to release (default: all of the repository)'),
  )
    .option('-t, --tag-prefix <prefix>', 'what stands before the version in the tag (default: as in the last tag)')
    .addOption(
      new Option('--tag-format <form>', 'the whole tag, with {version}, {package} and {branch}').conflicts('tagPrefix'),
    )
    .addOption(
      choiceOption('--tag-kind <kind>', 'the kind of tag (default: as the last one)', [
        'lightweight',
        'annotated',
        'signed',
      ]),
    )
    .option('--branch <name>', 'the release branch, if it cannot be detected')
    .option('-m, --message <text>', 'the message of the commit, with {version} or {tag} (default: the tag)')
    .option('-s, --signoff', 'add Signed-off-by to the commit')
    .option('--no-signoff', 'add none, whatever the config says')
    .option('--generate', 'draft the new commits first, with the options of generate below')
    .addOption(
      new Option('-e, --edit', "open the entries in git's editor before the release").conflicts(['finish', 'commit']),
    )
    .option('--no-push', 'commit and tag, but do not push')
    .option('--no-tag', 'only commit, for a pull request')
    .addOption(
      new Option('--finish', 'after that pull request is merged: tag its commit and push the tag').conflicts([
        'tag',
        'bump',
        'version',
        'date',
        'generate',
      ]),
    )
    .addOption(
      new Option('--commit <rev>', 'for a release that is committed already: the commit to tag').conflicts('tag'),
    )
    .option('--keep-compatibility', 'keep the compatibility attribute of the version');
  return withPlanOptions(withDraftOptions(options)).action(
    async (path: string | undefined, flags: DialogOptions & PlanFormat) => {
      requirePathIsNoVersion('release', path);
      const { releaseInDialog } = await import('../commands/release-dialog');
      const result = await session.run(
        (cwd, options: DialogOptions) => releaseInDialog(cwd, withQuestions(options, flags, session)),
        { ...flags, path },
      );
      reportPlan(result, flags);
    },
  );
}
