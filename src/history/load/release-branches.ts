/** Collects what the config and the clone say about release branches. */
import type { PackageConfig } from '../../config/load';
import type { Refs } from '../../git/refs';
import { displayPath } from '../../host/paths';
import type { PackageFiles } from '../../workspace/find-packages';
import { isReleaseBranch } from '../branches';

/** The part of a `Repository` that is needed here. */
interface BranchSource {
  root: string;
  readRefs(): Refs;
  loadConfig(files: PackageFiles): PackageConfig;
}

/** Makes the test of whether releases are made from a branch, by the config at the root of the repository. */
export function makeReleaseBranchTest(repository: BranchSource): (branch: string) => boolean {
  const rootFiles = { folder: displayPath(repository.root), manifest: undefined, changelog: undefined };
  const configured = repository.loadConfig(rootFiles).release.branches ?? [];
  const defaultBranches = repository.readRefs().branches.flatMap(({ name, isDefault }) => (isDefault ? [name] : []));
  return (branch) => isReleaseBranch(branch, configured, defaultBranches);
}
