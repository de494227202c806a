/** Words the message of the release commit, from `--message` or the config. */
import type { VersionFacts } from '../facts';
import { fillPlaceholders } from '../request';

export function chooseCommitMessage({ request, packages, branch, version, tag }: VersionFacts): string {
  return fillPlaceholders(request.message ?? packages[0]?.config.release.message ?? '{tag}', {
    version,
    tag: tag ?? version,
    package: packages.map(({ manifest }) => manifest.name).join(', '),
    branch: branch ?? 'HEAD',
  });
}
