import { Option, type Command } from 'commander';
import type { VersionOptions } from '../commands/version';
import { print } from '../host/terminal';
import { bumpOption, command, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

export function versionCommand(session: Session): Command {
  const bump = bumpOption().conflicts('version');
  bump.description = 'raise this part of the version; auto chooses it from Conventional Commits';
  const base = command(
    'version',
    "print the packages' version, or set it without a commit",
    'rep132 version',
    'rep132 version --bump minor',
  )
    .argument('[path]', 'a package, or a folder of packages', '.')
    .addOption(bump)
    .option('--version <X.Y.Z>', 'set this version')
    .addOption(
      new Option('--snapshot', 'print the version that debian and rpm give to a snapshot').conflicts([
        'bump',
        'version',
      ]),
    );
  return withPlanOptions(base).action(async (path: string, flags: VersionOptions & PlanFormat) => {
    requirePathIsNoVersion('version', path);
    const { version } = await import('../commands/version');
    const result = await session.run(version, { ...flags, path });
    const setsVersion = flags.bump !== undefined || flags.version !== undefined;
    const from = result.previousVersion === undefined ? '' : `${result.previousVersion} -> `;
    if (flags.format !== 'json') print(`${from}${result.version}\n`);
    if (setsVersion || flags.format === 'json') reportPlan(result, flags);
  });
}
