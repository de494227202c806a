import { appendFileSync } from 'node:fs';
import { githubReport, MOST_ANNOTATIONS, workflowCommand } from '../check/reporters/github';
import { countOf, summaryLine } from '../check/reporters/text';
import { repositoryRoot } from '../host/git';
import { leadsOutOf, pathFrom, upwardSearch } from '../host/paths';
import { print } from '../host/terminal';
import { failsCheck, runCheck } from '../commands/check';
import { runToExit } from '../cli/exit';
import { previewEntry } from './preview';
import { Reporter } from '../host/messages';
import { orRefusal, readable, RunError } from '../text/errors';
import { splitLines } from '../text/strings';
import { findBase } from './base';
import { jobSummary } from './summary';

function switchOf(name: string, value = ''): boolean {
  if (!/^(?:true|false|)$/i.test(value.trim()))
    throw new RunError(`the input "${name}" is neither true nor false. Correct it.`);
  return value.trim().toLowerCase() === 'true';
}

function run(env: NodeJS.ProcessEnv, reporter: Reporter): void {
  const [strict, requireEntry] = [
    switchOf('strict', env.INPUT_STRICT),
    switchOf('require-entry', env.INPUT_REQUIRE_ENTRY),
  ];
  const listed = splitLines(env.INPUT_PATH ?? '')
    .map((line) => line.trim())
    .filter(Boolean);
  const paths = listed.length > 0 ? listed : ['.'];
  const home = upwardSearch('.git')(paths[0] ?? '.');
  if (home === undefined) throw new RunError('there is no git repository here. Run actions/checkout before this step.');
  const root = repositoryRoot(home);
  const asked = env.INPUT_SINCE?.trim() || 'auto';
  const since = asked === 'none' ? undefined : asked === 'auto' ? findBase(root, env) : asked;

  const result = runCheck(
    paths,
    { since, requireEntry, config: env.INPUT_CONFIG?.trim() || undefined, confineTo: root },
    reporter,
  );
  const findings = result.findings.map((finding) => ({ ...finding, file: pathFrom(root, finding.file) }));
  const previews = result.changed.flatMap(({ manifest, changelog }) => {
    if (!manifest || !changelog || leadsOutOf(root, manifest) || leadsOutOf(root, changelog)) return [];
    return readable(orRefusal(() => previewEntry(manifest, changelog))) ?? [];
  });
  print(`${githubReport(findings, MOST_ANNOTATIONS)}${summaryLine(findings, result.changelogs)}\n`);
  if (env.GITHUB_STEP_SUMMARY)
    appendFileSync(env.GITHUB_STEP_SUMMARY, jobSummary(findings, result.changelogs, since, previews));
  const outputs = {
    errors: countOf(findings, 'error'),
    warnings: countOf(findings, 'warning'),
    findings: findings.length,
    base: since ?? '',
  };
  if (env.GITHUB_OUTPUT)
    appendFileSync(
      env.GITHUB_OUTPUT,
      Object.entries(outputs)
        .map(([name, value]) => `${name}=${splitLines(String(value))[0]}\n`)
        .join(''),
    );
  if (failsCheck(findings, strict)) reporter.fail(1);
}

export async function main(): Promise<void> {
  // A message can quote a file, so it too goes out escaped, as an annotation.
  const reporter = new Reporter((message) => print(workflowCommand('error', message)));
  await runToExit(reporter, () => run(process.env, reporter));
}
