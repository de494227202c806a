/** The life of a release's pull request: the push, the review, and the merge as GitHub makes it. */

const AS_GITHUB = 'GIT_COMMITTER_NAME=GitHub GIT_COMMITTER_EMAIL=noreply@github.com';

function mergeScript(method, source, target) {
  return {
    merge: `git switch -q --detach ${target}; git merge -q --no-ff -m "Merge pull request #7 from team/${source}" ${source}`,
    squash: `git switch -q --detach ${target}; git merge -q --squash ${source}; git commit -qm "Prepare the release (#7)"`,
    rebase: `git switch -q --detach ${source}; git rebase -q --force-rebase ${target}`,
  }[method];
}

/** Returns whether it was merged. One that has a conflict is closed. Either way the release branch is checked out then. */
export async function reviewAndMerge(maintainer) {
  const { clone, plan } = maintainer;
  const source = clone.readBranch();
  clone.sh(`git push -qu --no-follow-tags origin ${source}`);
  for (const name of plan.duringReview.splice(0)) await maintainer.meet(name);

  const { status } = clone.trySh(`git stash -q; git push -q --no-follow-tags; git fetch -q; export ${AS_GITHUB}
    ${mergeScript(plan.mergeMethod, source, `origin/${plan.branch}`)}
    git push -q --no-follow-tags origin HEAD:${plan.branch}; git switch -q ${plan.branch}`);
  if (status !== 0) clone.sh(`git rebase --abort || git reset -q --hard; git switch -q ${plan.branch}`);
  return status === 0;
}
