/** The input `command`: any command line of rep132, with its result as outputs. */
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { githubReport, MAX_ANNOTATIONS, workflowCommand } from '../check/reporters/github';
import { fromRepositoryRoot } from '../cli/check-report';
import { runCommandLine } from '../cli/main';
import { newSession, type Session } from '../cli/session';
import type { CheckResult } from '../commands/check';
import type { CommandResult, PlanResult } from '../commands/command';
import { runWithoutPrompts, withDefaultIdentity, withSafeDirectory } from '../git/ci-environment';
import { isFolder } from '../host/paths';
import { print } from '../host/terminal';
import { RunError, UserError } from '../text/errors';
import { requirePullRequest } from './base';
import { readEvent } from './event';
import { findCheckoutAround } from './find-checkout';
import { annotate, countFindings, setOutputs } from './outputs';

type AnyResult = CommandResult &
  Partial<Pick<PlanResult, 'version' | 'tag' | 'dryRun' | 'git'> & Pick<CheckResult, 'findings'>>;

const MERGED = 'REP132_STREAMS_MERGED';

/** The docs of this very version, for the links in SARIF. The runner names no repository for `uses: ./folder`. */
function findDocsUrl(env: NodeJS.ProcessEnv): string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref } = env;
  return server && repository && ref ? `${server}/${repository}/blob/${ref}/docs` : undefined;
}

/**
 * Starts the Action again, with its messages on standard output. The runner reads the two streams in no fixed order,
 * so only in one stream does "stop-commands" cover all that the command prints.
 */
async function restartWithOneStream(env: NodeJS.ProcessEnv): Promise<number> {
  const child = spawn(process.execPath, process.argv.slice(1), {
    env: { REP132_DOCS_URL: findDocsUrl(env), ...env, [MERGED]: '1' },
    stdio: ['ignore', 1, 1],
  });
  // A release that is cancelled has to undo its steps.
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [code] = (await once(child, 'exit')) as [number | null];
  return code ?? 2;
}

/** A session like that of the command line, which runs its commands with `env` and adds their results to `results`. */
function makeRecordingSession(env: NodeJS.ProcessEnv, results: AnyResult[]): Session {
  const session = newSession();
  const run = session.run.bind(session);
  session.run = async (command, options) => {
    const result = await run(command, { ...options, env });
    results.push(result);
    return result;
  };
  return session;
}

/** What `work` prints can be a changelog's text, so the runner is told to obey none of it. */
async function withWorkflowCommandsOff<T>(work: () => Promise<T>): Promise<T> {
  const token = randomUUID();
  print(workflowCommand('stop-commands', token));
  return work().finally(() => print(`\n${workflowCommand(token, '')}`));
}

/** A result also names a tag that an earlier run made, so only its git commands tell. A resumed release may only push. */
function madeTag({ dryRun, git = [] }: AnyResult): boolean {
  return !dryRun && git.some(([name, ...args]) => name === 'push' || (name === 'tag' && !args.includes('--delete')));
}

export async function runCommandInput(args: string[], folder: string, env: NodeJS.ProcessEnv): Promise<number> {
  if (!env[MERGED]) return restartWithOneStream(env);
  if (!isFolder(folder))
    throw new RunError('beside "command", the input "path" is the folder to run in. Name a folder.', { file: folder });
  process.chdir(folder);
  const root = findCheckoutAround('.');
  const gitEnv = root ? withDefaultIdentity(root, withSafeDirectory(root, env)) : env;
  if (root && args[0] === 'check' && env.GITHUB_EVENT_NAME === 'pull_request_target')
    runWithoutPrompts(gitEnv, () => requirePullRequest(root, readEvent(env)));
  const results: AnyResult[] = [];
  const session = makeRecordingSession(gitEnv, results);

  const exitCode = await withWorkflowCommandsOff(() => runCommandLine(args, session))
    // If the command stops, the cause is often in the errors before the last one.
    .finally(() => session.messages.filter(({ severity }) => severity !== 'note').forEach(annotate))
    .catch((error: unknown) => {
      if (error instanceof UserError && !root)
        annotate({ severity: 'note', message: 'If the checkout is in a folder, name that in the input "path".' });
      throw error;
    });
  const { findings, version, tag } = results.at(-1) ?? {};
  if (findings) print(githubReport(fromRepositoryRoot(findings), MAX_ANNOTATIONS));
  setOutputs(env, { version, tag, released: results.some(madeTag), ...(findings && countFindings(findings)) });
  return exitCode;
}
