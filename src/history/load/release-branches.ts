/** Collects what the config and the clone say about release branches. */
import type Picomatch from 'picomatch';
import type { PackageConfig } from '../../config/load';
import type { Refs } from '../../git/refs';
import { displayPath } from '../../host/paths';
import type { PackageFiles } from '../../workspace/find-packages';
import { isReleaseBranch, type BranchEvidence } from '../branches';

/** The part of a `Repository` that is needed here. */
interface BranchSource {
  root: string;
  readRefs(): Refs;
  loadConfig(files: PackageFiles): PackageConfig;
}

interface FurtherEvidence extends Partial<Pick<BranchEvidence, 'defaultBranches' | 'hasOwnReleases'>> {
  /** The package whose config counts. Default: the config at the root of the repository. */
  files?: PackageFiles;
}

/** Makes the test of whether releases are made from a branch. `further` adds what a remote has said. */
export function makeReleaseBranchTest(
  repository: BranchSource,
  further: FurtherEvidence = {},
): (branch: string) => boolean {
  const rootFiles = { folder: displayPath(repository.root), manifest: undefined, changelog: undefined };
  const patterns = repository.loadConfig(further.files ?? rootFiles).release.branches ?? [];
  const defaultsInClone = repository.readRefs().branches.flatMap(({ name, isDefault }) => (isDefault ? [name] : []));
  const evidence: BranchEvidence = {
    isConfigured: patterns.length > 0 ? (require('picomatch') as typeof Picomatch)(patterns) : undefined,
    // A clone notes its remote's default branch only once, so the remote's own answer is newer.
    defaultBranches: further.defaultBranches?.length ? further.defaultBranches : defaultsInClone,
    hasOwnReleases: further.hasOwnReleases,
  };
  return (branch) => isReleaseBranch(branch, evidence);
}
