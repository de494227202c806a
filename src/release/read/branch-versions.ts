/** Reads the version that package.xml has on the other release branches. */
import { readFileAtCommits } from '../../git/objects';
import { decodeFile } from '../../host/read';
import { parseManifest } from '../../manifest/parse';
import { tryOrUndefined } from '../../text/errors';
import type { RepositoryState } from '../state';
import { fetchBranchTip, makeBranchTest } from './release-branch';

export interface BranchVersion {
  name: string;
  version: string;
  /** A remote's HEAD points to it. */
  isDefault: boolean;
}

/** It fetches the branches that a remote has named and the clone lacks, as a clone of a single branch does. */
export function fetchVersionsOfOtherBranches(state: RepositoryState): BranchVersion[] {
  const { repository, packages, branch, remotes } = state;
  const [pkg] = packages;
  if (!pkg) return [];
  const isReleaseBranch = makeBranchTest(state, undefined);
  const isOther = (name: string): boolean => name !== branch && isReleaseBranch(name);
  const inClone = repository.readRefs().branches.filter(({ name }) => isOther(name));
  const onRemotes = remotes.flatMap((remote) =>
    [...remote.branches]
      .filter(([name, commit]) => isOther(name) && fetchBranchTip(repository.root, { name, commit, remote }))
      .map(([name, commit]) => ({ name, commit, isDefault: name === remote.defaultBranch })),
  );

  const others = [...inClone, ...onRemotes];
  const tips = others.map(({ commit }) => commit);
  const manifests = readFileAtCommits(repository.root, repository.toGitPath(pkg.manifestPath), tips);
  return others.flatMap(({ name, commit, isDefault }) => {
    const bytes = manifests.get(commit);
    const version = bytes && tryOrUndefined(() => parseManifest(decodeFile('', bytes).text).version);
    return version ? [{ name, version, isDefault }] : [];
  });
}
