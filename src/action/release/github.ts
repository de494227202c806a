/** Every request that we send to GitHub's API. */
import { request } from '@octokit/request';
import { RequestError } from '@octokit/request-error';
import { errorMessage, RunError } from '../../text/errors';
import { adviseOnRequest } from './advice';

export interface PullRequest {
  number: number;
  url: string;
  isMerged: boolean;
  /** A commit of the base branch that does not have the pull request. */
  baseCommit: string;
}

export interface PullRequestText {
  title: string;
  body: string;
}

const TIMEOUT_SECONDS = 60;

export class GitHub {
  private readonly request: typeof request;
  private readonly repository: { owner: string; repo: string };

  constructor(env: NodeJS.ProcessEnv, token: string) {
    const [owner, repo] = env.GITHUB_REPOSITORY?.split('/') ?? [];
    if (!env.GITHUB_API_URL || !owner || !repo)
      throw new RunError('the input "release" needs GITHUB_API_URL and GITHUB_REPOSITORY. Set them, as a runner does.');
    // Node would quote a header that it cannot send.
    if (!/^[!-~]+$/.test(token))
      throw new RunError(
        'the input "token" is empty, or has a character that no token has. Check the name and the value of the secret, or leave the input out.',
      );
    this.repository = { owner, repo };
    this.request = request.defaults({
      baseUrl: env.GITHUB_API_URL.replace(/\/+$/, ''),
      headers: { authorization: `Bearer ${token}` },
      request: {
        fetch: (url: string, options: RequestInit) =>
          fetch(url, { ...options, signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000) }),
      },
    });
  }

  /** Waits for an answer. `task` and `permission` are for the message if there is none, or if it is a refusal. */
  private async expect<T>(task: string, permission: 'contents' | 'pull-requests', answer: Promise<T>): Promise<T> {
    try {
      return await answer;
    } catch (error) {
      const response = error instanceof RequestError ? error.response : undefined;
      // A proxy can answer with a whole page.
      const message = errorMessage(error).replace(/\s+/g, ' ').slice(0, 300);
      const advice = adviseOnRequest({ ...response, message }, permission);
      const cause = response ? `GitHub answered ${response.status}` : 'There was no answer';
      throw new RunError(`could not ${task}. ${advice}\n${cause}: ${message}`);
    }
  }

  private exists(task: string, answer: Promise<unknown>): Promise<boolean> {
    const unlessMissing = (error: unknown): false => {
      if (error instanceof RequestError && error.status === 404) return false;
      throw error;
    };
    return this.expect(task, 'contents', answer.then(Boolean, unlessMissing));
  }

  hasRelease(tag: string): Promise<boolean> {
    const answer = this.request('GET /repos/{owner}/{repo}/releases/tags/{tag}', { ...this.repository, tag });
    return this.exists(`look for the GitHub release of ${tag}`, answer);
  }

  async createRelease(tag: string, body: string, isLatest: boolean): Promise<void> {
    const { owner, repo } = this.repository;
    // For a release whose tag is missing, GitHub would make that tag on the newest commit of the default branch.
    const tagAnswer = this.request('GET /repos/{owner}/{repo}/git/ref/{ref}', { owner, repo, ref: `tags/${tag}` });
    if (!(await this.exists(`look for the tag ${tag}`, tagAnswer)))
      throw new RunError(
        `${owner}/${repo} has no tag ${tag}, so it gets no GitHub release. Check that the job has checked out this repository, and run it again.`,
      );
    const answer = this.request('POST /repos/{owner}/{repo}/releases', {
      owner,
      repo,
      tag_name: tag,
      name: tag,
      body,
      make_latest: isLatest ? 'true' : 'false',
    });
    await this.expect(`make the GitHub release of ${tag}`, 'contents', answer);
  }

  /**
   * The newest pull requests from our own branch `head` into `base`. GitHub does the filtering, so one page is enough:
   * at most one of them is open, and of the closed ones only the last merge matters.
   */
  async listPullRequests(state: 'open' | 'closed', head: string, base: string): Promise<PullRequest[]> {
    const answer = this.request('GET /repos/{owner}/{repo}/pulls', {
      ...this.repository,
      state,
      head: `${this.repository.owner}:${head}`,
      base,
      sort: 'created',
      direction: 'desc',
      per_page: 100,
    });
    const { data } = await this.expect(`list the pull requests of ${head}`, 'pull-requests', answer);
    if (!Array.isArray(data))
      throw new RunError("the server did not answer as GitHub's API does. Check GITHUB_API_URL, and any proxy.");
    return data
      .filter((each) => each.head.ref === head && each.head.repo?.id === each.base.repo.id)
      .map((each) => ({
        number: each.number,
        url: each.html_url,
        isMerged: !!each.merged_at,
        baseCommit: each.base.sha,
      }));
  }

  /** Returns its address. */
  async openPullRequest(head: string, base: string, text: PullRequestText): Promise<string> {
    const answer = this.request('POST /repos/{owner}/{repo}/pulls', { ...this.repository, head, base, ...text });
    return (await this.expect(`open a pull request for ${head}`, 'pull-requests', answer)).data.html_url;
  }

  async editPullRequest(number: number, change: PullRequestText | { state: 'closed'; body: string }): Promise<void> {
    const answer = this.request('PATCH /repos/{owner}/{repo}/pulls/{pull_number}', {
      ...this.repository,
      pull_number: number,
      ...change,
    });
    await this.expect(`update the pull request #${number}`, 'pull-requests', answer);
  }
}
