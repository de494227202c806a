import type { Command } from 'commander';
import type { PackageStatus, StatusOptions, StatusResult } from '../commands/status';
import { shortId } from '../history/commits';
import { print } from '../host/terminal';
import { groupBy } from '../text/collections';
import { plural, showControls, toJson } from '../text/strings';
import { bumpOption, choiceOption, command, excludeOption } from './command';
import type { Session } from './session';

function describePackage({ name, lastRelease, nextVersion, nextTag, commits }: PackageStatus, all: boolean): string {
  const last = lastRelease
    ? `last release ${lastRelease.version} (${lastRelease.tag ? `tag ${lastRelease.tag}` : `no tag, ${shortId(lastRelease.commit)}`})`
    : 'no release yet';
  const next = nextVersion ? `, next ${nextVersion}${nextTag ? ` (tag ${nextTag})` : ''}` : '';
  const byState = groupBy(commits, ({ state }) => state);
  const counts = (['new', 'drafted', 'left out', 'released'] as const)
    .filter((state) => state === 'new' || byState.has(state))
    .map((state) => `${byState.get(state)?.length ?? 0} ${state}`);
  const rows = (all ? commits : (byState.get('new') ?? [])).map(
    ({ id, subject, state, reason }) =>
      `  ${all ? state.padEnd(10) : ''}${shortId(id)} ${subject}${all ? ` [${reason}]` : ''}\n`,
  );
  return showControls(`${name}: ${last}${next}; ${counts.join(', ')}\n${rows.join('')}`);
}

function describeOutside(commits: StatusResult['outside'], all: boolean): string {
  if (commits.length === 0) return '';
  const rows = all ? commits.map(({ id, subject }) => `  ${'outside'.padEnd(10)}${shortId(id)} ${subject}\n`) : [];
  return showControls(
    `${plural(commits.length, 'commit')} changed no package${all ? ':' : ' (--all lists such commits)'}\n${rows.join('')}`,
  );
}

export function statusCommand(session: Session): Command {
  return command(
    'status',
    'show the last release, the next one, and the commits between',
    'rep132 status',
    'rep132 status --all my_package',
  )
    .argument('[path]', 'a package, or a folder of packages', '.')
    .option('-a, --all', 'show every commit since the last release, with its state and the reason')
    .addOption(bumpOption())
    .addOption(excludeOption())
    .addOption(choiceOption('--format <format>', 'how to print the result', ['text', 'json']).default('text'))
    .action(async (path: string, flags: StatusOptions & { all?: boolean; format: string }) => {
      const { status } = await import('../commands/status');
      const { packages, outside } = await session.run(status, { ...flags, path });
      if (flags.format === 'json') return print(toJson({ packages, outside }));
      print(packages.map((pkg) => describePackage(pkg, !!flags.all)).join('') + describeOutside(outside, !!flags.all));
    });
}
