/** Reads the tag of a committed release, if the remote has it already. */
import { isAncestor, listFirstParents, resolveCommit } from '../../git/commits';
import { listChangedFiles, readCommits, type Commit } from '../../git/log';
import type { Repository } from '../../history/load/repository';
import { listRemoteBranches } from '../choose/release-branch';
import { findDifferences } from '../compare';
import type { PublishedTag, VersionFacts } from '../facts';
import { verifyCommit } from '../gate';
import { findRemoteWithTag } from '../tags';
import { readBranchTip } from './branch-tip';
import { loadCommitContents } from './committed-packages';
import { fetchBranchTip, fetchTag } from './fetch';
import { ReleaseCommitSearch } from './release-commit';

/** A tag that was made while the pull request was open lacks what the review added to it. */
async function readRestOfPullRequest(repository: Repository, facts: VersionFacts, tagged: string): Promise<Commit[]> {
  const { root, head } = facts.clone;
  const firstParents = listFirstParents(root, head);
  if (firstParents.includes(tagged)) return [];
  const commits = await readCommits(root, { tips: [head], after: tagged });
  const merges = commits.filter(({ id, parents }) => parents.length > 1 && firstParents.includes(id));
  const pullRequestHead = merges
    .flatMap(({ parents }) => parents.slice(1))
    .findLast((id) => isAncestor(root, tagged, id));
  if (pullRequestHead === undefined || pullRequestHead === tagged) return [];

  // A distribution's branch that is merged forward also has commits after its tag, but it did not land this release here.
  const search = new ReleaseCommitSearch(repository, facts.released, facts.version);
  const landing = await search.readLanding(head);
  if (!landing || (await search.findReviewedCommit(landing)) !== pullRequestHead) return [];
  return (await readCommits(root, { tips: [pullRequestHead], after: tagged })).filter(
    ({ id, parents }) => parents.length < 2 && !isAncestor(root, id, landing.parents[0] ?? id),
  );
}

export async function fetchPublishedTag(
  repository: Repository,
  facts: VersionFacts,
): Promise<PublishedTag | undefined> {
  const { route, clone, chosen, remotes, publishedTags, released, version, tag } = facts;
  const published = tag === undefined ? undefined : publishedTags?.get(tag);
  const remote = published && findRemoteWithTag(remotes, published.name);
  if (!remote) return undefined;
  const { name, commit, reached: isInHead } = published;
  const isFetched = fetchTag(facts, name, commit) && resolveCommit(clone.root, commit) !== undefined;
  const packages = isFetched ? loadCommitContents(repository, commit).packages : [];
  const ownBranches = listRemoteBranches(route.kind === 'finish' && !chosen ? remotes : []).filter(
    (branch) => branch.name === clone.branch && branch.commit !== clone.head && fetchBranchTip(facts, branch),
  );
  return {
    name,
    commit,
    remote,
    isInHead,
    isFetched,
    differences: findDifferences(released, packages, version),
    findings: verifyCommit(packages, facts),
    lacking: isInHead && !chosen ? await readRestOfPullRequest(repository, facts, commit) : [],
    otherFileCount: isFetched && !isInHead ? listChangedFiles(clone.root, commit, clone.head).length : 0,
    branchTips: ownBranches.map((branch) => readBranchTip(repository, facts, branch)),
  };
}
