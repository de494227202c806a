/** The next version of packages, with what their history says of it. */
import type { Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { describeCommit } from '../../history/messages';
import { tagsOfPackage, type VersionTag } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { weightiestChange } from '../choose-commit';
import { announced, bumpFor, commonVersion, nextVersion, type VersionFlags } from '../choose-version';

const CAUSES = { breaking: 'is a breaking change', feature: 'is a feature', fix: 'is a fix', other: '' };

/** `read` has to be given for `--bump auto`. */
export function versionFor(
  repository: Repository,
  packages: EditablePackage[],
  tags: VersionTag[],
  flags: VersionFlags,
  read: Ledgers | undefined,
  reporter: Reporter,
): string {
  const owners = packages.map((own) => repository.loadTagOwner(own));
  const claims = announced(packages);
  for (const claim of claims.filter(({ version }) => owners.some(({ stamped }) => stamped.has(version)))) {
    const foreign = owners
      .flatMap((owner) => tagsOfPackage(tags, { ...owner, version: claim.version }))
      .find(({ version }) => version === claim.version);
    if (foreign && !foreign.reached)
      throw new InputError(
        `${claim.version} is tagged on another branch, as ${foreign.name}. A backport may have brought this section along. Remove it.`,
        claim,
      );
  }
  const change = flags.bump === 'auto' && read ? weightiestChange(read.graph, read.ledgers) : undefined;
  const tagged = owners.flatMap((owner) => tagsOfPackage(tags, owner).map(({ version }) => version));
  const version = nextVersion(packages, flags, { tagged, kind: change?.kind });
  const current = flags.version === undefined ? commonVersion(packages) : undefined;
  const [claim] = claims;
  if (version === current && !claim)
    reporter.note(`package.xml is at ${version}, which has no release yet, so that is the next one.`);
  else if (flags.bump === 'auto' && current !== undefined) {
    const cause = change
      ? `${describeCommit(change.commit)} ${CAUSES[change.kind]}`
      : 'no commit is a feature or a breaking change';
    reporter.note(
      claim
        ? `The heading in ${claim.file} sets ${version}.`
        : `${version} is a ${bumpFor(change?.kind, current)} release: ${cause}.`,
    );
  }
  return version;
}
