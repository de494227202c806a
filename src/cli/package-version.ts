import type { Command } from 'commander';
import { SET_VERSION_OPTIONS } from '../commands/release-options';
import type { VersionOptions } from '../commands/version';
import { print } from '../host/terminal';
import { command, withOptions, withPlanOptions } from './command';
import { reportPlan, type PlanFormat } from './plan-report';
import type { Session } from './session';
import { requirePathIsNoVersion } from './version-as-path';

export function versionCommand(session: Session): Command {
  const base = command(
    'version',
    "print the packages' version, or set it without a commit",
    'rep132 version',
    'rep132 version --bump minor',
  ).argument('[path]', 'a package, or a folder of packages', '.');
  return withPlanOptions(withOptions(base, SET_VERSION_OPTIONS)).action(
    async (path: string, flags: VersionOptions & PlanFormat) => {
      requirePathIsNoVersion('version', path);
      const { version } = await import('../commands/version');
      const result = await session.run(version, { ...flags, path });
      const setsVersion = flags.bump !== undefined || flags.version !== undefined;
      const from = result.previousVersion === undefined ? '' : `${result.previousVersion} -> `;
      if (flags.format !== 'json') print(`${from}${result.version}\n`);
      if (setsVersion || flags.format === 'json') reportPlan(result, flags);
    },
  );
}
