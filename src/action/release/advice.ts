/** What a team can do when GitHub refuses a request or a push. */
import type { ReleaseMode } from '../inputs';

/** A request that got no answer has no status. */
export interface FailedRequest {
  message: string;
  status?: number;
  headers?: Record<string, string | number | undefined>;
}

export const NOTHING_TO_RELEASE =
  'Nothing to release: no commit is new in a package, and no pending section has an entry.';

const RUN_AGAIN = 'run the job again. It goes on where this run stopped.';

function askForPermission(permission: string): string {
  return `Put "${permission}: write" under "permissions:" in the workflow. If you use a token of your own, give it that permission.`;
}

/** GitHub names the wait in one of two headers. With neither, it asks for at least a minute. */
function describeWait({ headers = {} }: FailedRequest): string {
  if (headers['retry-after']) return `${headers['retry-after']} seconds`;
  const reset = new Date(Number(headers['x-ratelimit-reset']) * 1000);
  if (headers['x-ratelimit-remaining'] !== '0' || Number.isNaN(reset.getTime())) return 'a minute';
  return `until ${reset.toISOString().slice(11, 19)} UTC`;
}

export function adviseOnRequest(failure: FailedRequest, permission: string): string {
  const { status, message, headers } = failure;
  if (status === undefined) return `Check that the runner can reach GITHUB_API_URL, and ${RUN_AGAIN}`;
  if (status === 429 || (status === 403 && (headers?.['x-ratelimit-remaining'] === '0' || /rate limit/i.test(message))))
    return `The token has reached GitHub's rate limit. Wait ${describeWait(failure)}, and ${RUN_AGAIN}`;
  if (message.includes('not permitted to create'))
    return `Turn on "Allow GitHub Actions to create and approve pull requests" under Settings > Actions > General. If it is greyed out, turn it on for the organisation first. Then ${RUN_AGAIN}`;
  if (status === 401) return 'The input "token" is wrong, or has expired. Renew it, or leave the input out.';
  // GitHub answers 404 for what a token may not see.
  if (status === 403 || status === 404) return askForPermission(permission);
  return status >= 500 ? `Wait until GitHub works, and ${RUN_AGAIN}` : `Remove the cause below, and ${RUN_AGAIN}`;
}

/** `output` has what git printed. The result is `undefined` if that shows no refusal by GitHub. */
export function adviseOnGit(output: string, mode: ReleaseMode): string | undefined {
  if (/could not read Username|Authentication failed/.test(output))
    return 'git has no valid credentials. It uses those of actions/checkout, so remove "persist-credentials: false" there, and check any "token" there.';
  if (/Permission to \S+ denied|Write access to repository not granted|returned error: 403/.test(output))
    return askForPermission('contents');
  if (/refusing to allow .* workflow/.test(output))
    return mode === 'pull-request'
      ? 'For a release that is merged, the command for your own clone is "rep132 release --finish". Then run the job again, to make the GitHub release.'
      : undefined;
  if (output.includes('(stale info)'))
    return 'Someone has pushed to the pull request during this run, and their commit was kept. Run the job again.';
  if (!/\[remote rejected\]/.test(output)) return undefined;
  const allow = 'If a rule under Settings > Rules refuses this push, give actions/checkout the token of a GitHub App';
  const otherWay = mode === 'direct' ? ' If only the branch is protected, use "release: pull-request".' : '';
  return `${allow} that may bypass the rule, or change the rule.${otherWay}`;
}

/** A message of `release` can advise an option, and the input `release` has no place for one. */
export function withPlaceForOptions(message: string): string {
  if (!/ --(?:version|commit|tag-format) /.test(message)) return message;
  return `${message}\nThe workflow cannot give that option. To use it, run "rep132 release" in your own clone.`;
}
