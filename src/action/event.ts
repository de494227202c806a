/** The event that started the job, as far as it tells what changed. */
import { readAndParse } from '../host/read';
import { parseJson } from '../text/json';

export interface PullRequest {
  base?: { sha?: string; ref?: string };
  head?: { sha?: string };
  merged?: boolean;
  merge_commit_sha?: string | null;
}

export interface JobEvent {
  name: string;
  /** The commit that actions/checkout takes by default. */
  sha: string | undefined;
  ref?: string;
  before?: string;
  after?: string;
  forced?: boolean;
  deleted?: boolean;
  pull_request?: PullRequest;
  merge_group?: { base_sha?: string };
  repository?: { default_branch?: string };
}

export function readEvent(env: NodeJS.ProcessEnv): JobEvent {
  const payload = (
    env.GITHUB_EVENT_PATH ? readAndParse(env.GITHUB_EVENT_PATH, parseJson) : {}
  ) as Partial<JobEvent> | null;
  return { ref: env.GITHUB_REF, ...payload, name: env.GITHUB_EVENT_NAME ?? '', sha: env.GITHUB_SHA };
}
