/** Names commits to the user. */
import { shortId, type Commit } from './commits';
import { subjectOf } from './messages';

export function describeCommit(commit: Commit): string {
  return `${shortId(commit.id)} "${subjectOf(commit)}"`;
}

export function commitList(commits: Commit[]): string {
  return commits.map((commit) => `  ${shortId(commit.id)} ${subjectOf(commit)}`).join('\n');
}
