/** Compares the newest commit of a remote's branch with the release. The clone has to have that commit. */
import { listCommitsOldestFirst } from '../../git/commits';
import type { Repository } from '../../history/load/repository';
import type { KnownBranch } from '../choose/release-branch';
import { findStampedVersion } from '../choose/version';
import { findDifferences } from '../compare';
import type { BranchTip, VersionFacts } from '../facts';
import { loadCommitContents, toEditablePackages } from './committed-packages';

export function readBranchTip(repository: Repository, facts: VersionFacts, { name, commit }: KnownBranch): BranchTip {
  const { clone, released, version } = facts;
  const { packages } = loadCommitContents(repository, commit);
  const names = new Set(facts.packages.map(({ manifest }) => manifest.name));
  const ours = toEditablePackages(packages).filter(({ manifest }) => names.has(manifest.name));
  return {
    name,
    commit,
    lackingCount: listCommitsOldestFirst(clone.root, clone.head, commit).length,
    hasPackages: ours.length > 0,
    version: findStampedVersion(ours),
    differences: findDifferences(released, packages, version),
  };
}
