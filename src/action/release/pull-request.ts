/** The second half of `release: pull-request`: keeps the pull request of the next release up to date. */
import { release } from '../../commands/release';
import { fetchBranch } from '../../git/fetch';
import { moveBranch, readCommitterAndSubject, replaceRemoteBranch } from '../../git/job-branch';
import { annotate, note } from '../outputs';
import { NOTHING_TO_RELEASE } from './advice';
import type { PullRequest } from './github';
import { ACTION_NAME, type Job } from './job';
import { renderNotes } from './notes';

/** The second name is that of a workflow which drafts with the input `command`. A team can switch while its draft is open. */
const DRAFTERS = [ACTION_NAME, 'github-actions[bot]'];

export function pullRequestBranch({ branch }: Job): string {
  return `rep132/release-${branch}`;
}

async function proposeDraft(job: Job, version: string, open?: PullRequest, lastDraft?: string): Promise<void> {
  const { root, github, branch } = job;
  const title = readCommitterAndSubject(root, 'HEAD').subject;
  const text = { title, body: await renderNotes(job, version, 'pull request') };
  replaceRemoteBranch(root, pullRequestBranch(job), lastDraft);
  if (open) await github.editPullRequest(open.number, text);
  const url = open?.url ?? (await github.openPullRequest(pullRequestBranch(job), branch, text));
  note(`To release ${version}, merge ${url}`);
}

export async function updatePullRequest(job: Job): Promise<void> {
  const { root, github, branch, tip, bump } = job;
  const [open] = await github.listPullRequests('open', pullRequestBranch(job), branch);
  const lastDraft = fetchBranch(root, pullRequestBranch(job));
  // A review adds a commit, or amends ours. Either way, the newest commit then has another committer.
  if (open && lastDraft && !DRAFTERS.includes(readCommitterAndSubject(root, lastDraft).committer)) {
    const message = `the pull request #${open.number} has commits from its review, so it is not drafted again. Merge it, or close it to get a new draft with the next run.`;
    return annotate({ severity: 'warning', message });
  }

  const { version } = await release('.', { ...job.options, generate: true, tag: false, bump, branch });
  if (version === undefined) {
    if (open) await github.editPullRequest(open.number, { state: 'closed', body: 'Nothing is left to release.' });
    return note(NOTHING_TO_RELEASE);
  }
  try {
    await proposeDraft(job, version, open, lastDraft);
  } finally {
    // Later steps of the job must not take the draft for a part of the branch.
    moveBranch(root, branch, tip);
  }
}
