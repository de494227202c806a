import { Option, type Command } from 'commander';
import type { TerminalOptions } from '../commands/release';
import { choiceOption, command, withDraftOptions, withPlanOptions, withVersionOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import { withQuestions } from './release-questions';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

function withStepOptions(base: Command): Command {
  const finish = new Option('--finish', 'tag and push a release whose pull request is merged');
  return base
    .option('--generate', 'first write entries for the new commits')
    .addOption(
      new Option('-e, --edit', "open the entries in git's editor before the release").conflicts(['finish', 'commit']),
    )
    .option('--no-push', 'commit and tag, but do not push')
    .option('--no-tag', 'only commit, for a pull request')
    .addOption(finish.conflicts(['tag', 'bump', 'version', 'date', 'generate']));
}

function withGitOptions(base: Command): Command {
  const tagFormat = new Option(
    '--tag-format <form>',
    "the tag's name, which can use {version}, {package} and {branch}",
  );
  const tagKinds = ['lightweight', 'annotated', 'signed'];
  return base
    .option('-m, --message <text>', "the commit message, which can use {version} and {tag} (default: the tag's name)")
    .option('-s, --signoff', 'add Signed-off-by to the commit')
    .option('--no-signoff', 'do not add it, whatever the config says')
    .option('-t, --tag-prefix <prefix>', "the text before the version in the tag's name (default: as in the last tag)")
    .addOption(tagFormat.conflicts('tagPrefix'))
    .addOption(choiceOption('--tag-kind <kind>', 'the kind of tag (default: that of the last tag)', tagKinds))
    .addOption(new Option('--commit <rev>', 'the commit to tag, if the release is already committed').conflicts('tag'))
    .option('--branch <name>', 'the release branch, if it cannot be detected');
}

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
  withVersionOptions(base.optionsGroup('Version:')).option(
    '--keep-compatibility',
    'keep the compatibility attribute of <version> in package.xml',
  );
  withStepOptions(base.optionsGroup('Steps:'));
  withGitOptions(base.optionsGroup('Commit and tag:'));
  withDraftOptions(base.optionsGroup('Entries from commits:'));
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
