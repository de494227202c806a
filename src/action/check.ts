/** What the Action does by default: it checks the changelogs, and reports what the event brought in. */
import { githubReport, MAX_ANNOTATIONS, workflowCommand } from '../check/reporters/github';
import { pointToRules, summaryLine } from '../check/reporters/text';
import { entryRequired } from '../check/rules/entry-required';
import { fromRepositoryRoot } from '../cli/check-report';
import { checkSinceEachBase } from '../commands/check-change';
import { runWithoutPrompts, withSafeDirectory } from '../git/ci-environment';
import { fetchCommitsSince } from '../git/fetch';
import { findRepositoryRoot } from '../git/location';
import { realPath } from '../host/paths';
import { print } from '../host/terminal';
import { RunError } from '../text/errors';
import { findBases } from './base';
import { readEvent, type JobEvent } from './event';
import { findCheckout } from './find-checkout';
import type { Inputs } from './inputs';
import { addToSummary, annotate, countFindings, setOutputs } from './outputs';
import { loadPreviews } from './preview';
import { jobSummary } from './summary';

/** With no repository, only a check of everything is possible. */
function basesWithoutGit(event: JobEvent, since: string): string[] {
  if (since === 'none' && event.name !== 'pull_request_target') return [];
  throw new RunError(
    'there is no git repository here. If the checkout is in a folder, name that in the input "path". In a container, install git before actions/checkout, which makes no repository without it.',
  );
}

export async function runCheck(inputs: Inputs, jobEnv: NodeJS.ProcessEnv): Promise<number> {
  const { root: checkout, paths } = findCheckout(inputs.paths);
  for (const path of paths)
    if (!inputs.paths.includes(path)) print(workflowCommand('notice', `Checking the checkout in ${path}.`));
  const root = checkout ?? realPath('.');
  const env = withSafeDirectory(root, jobEnv);
  const event = readEvent(env);
  const bases = checkout
    ? runWithoutPrompts(env, () => findBases(findRepositoryRoot(root), event, inputs.since))
    : basesWithoutGit(event, inputs.since);

  const { strict, requireEntry, config } = inputs;
  const options = { paths, strict, requireEntry, config, env, confineTo: root, onMessage: annotate };
  let result = await checkSinceEachBase('.', options, bases);
  // The message of a commit can say that it needs no entry, and a job's clone has few commits.
  const lacksEntry = result.findings.some(({ rule }) => rule === entryRequired.id);
  if (lacksEntry && runWithoutPrompts(env, () => bases.filter((base) => fetchCommitsSince(root, base)).length > 0))
    result = await checkSinceEachBase('.', { ...options, onMessage: undefined }, bases);
  const findings = fromRepositoryRoot(result.findings, root);
  print(`${githubReport(findings, MAX_ANNOTATIONS)}${summaryLine(findings, result.changelogs)}\n`);
  const pointer = pointToRules(findings);
  if (pointer) print(`${pointer}\n`);
  const previews = runWithoutPrompts(env, () => loadPreviews(root, result.changed));
  addToSummary(env, jobSummary(findings, result.changelogs, bases[0], previews));
  setOutputs(env, { ...countFindings(findings), base: bases[0] });
  return result.exitCode;
}
