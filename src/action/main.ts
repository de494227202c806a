import { appendFileSync } from 'node:fs';
import { githubReport, MOST_ANNOTATIONS, workflowCommand } from '../check/reporters/github';
import { countOf, summaryLine } from '../check/reporters/text';
import { repositoryRoot } from '../host/git';
import { leadsOutOf, pathFrom, upwardSearch } from '../host/paths';
import { print } from '../host/terminal';
import { check } from '../commands/check';
import { messageLine, runToExit } from '../cli/exit';
import { previewEntry } from './preview';
import { orRefusal, readable, RunError, type Message } from '../text/errors';
import { splitLines } from '../text/strings';
import { findBase } from './base';
import { jobSummary } from './summary';

function switchOf(name: string, value = ''): boolean {
  if (!/^(?:true|false|)$/i.test(value.trim()))
    throw new RunError(`the input "${name}" is neither true nor false. Correct it.`);
  return value.trim().toLowerCase() === 'true';
}

/** A message can quote a file, so it too goes out escaped, as an annotation. */
function onMessage(message: Message): void {
  print(workflowCommand('error', messageLine(message)));
}

async function run(env: NodeJS.ProcessEnv): Promise<number> {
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

  const config = env.INPUT_CONFIG?.trim() || undefined;
  const result = await check('.', { paths, since, strict, requireEntry, config, confineTo: root, onMessage });
  const findings = result.findings.map((finding) => ({ ...finding, file: pathFrom(root, finding.file) }));
  const previews = result.changed.flatMap((files) => {
    const { manifest, changelog } = files;
    if (!manifest || !changelog || leadsOutOf(root, manifest) || leadsOutOf(root, changelog)) return [];
    return readable(orRefusal(() => previewEntry(files))) ?? [];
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
  return result.exitCode;
}

export async function main(): Promise<void> {
  await runToExit(onMessage, () => run(process.env));
}
