/** What the runner reads from a step: annotations, outputs and the job summary. */
import { appendFileSync } from 'node:fs';
import type { Finding } from '../check/finding';
import { workflowCommand } from '../check/reporters/github';
import { countWithSeverity } from '../check/reporters/text';
import { messageLine } from '../cli/exit';
import { print } from '../host/terminal';
import type { Message } from '../text/errors';
import { splitLines } from '../text/strings';

type Outputs = Partial<
  Record<'errors' | 'warnings' | 'findings' | 'base' | 'version' | 'tag' | 'released', string | number | boolean>
>;

/** A message can quote a file, so it goes out escaped. */
export function annotate(message: Message): void {
  print(workflowCommand(message.severity === 'note' ? 'notice' : message.severity, messageLine(message)));
}

export function note(message: string): void {
  annotate({ severity: 'note', message });
}

export function countFindings(findings: Finding[]): Outputs {
  return {
    errors: countWithSeverity(findings, 'error'),
    warnings: countWithSeverity(findings, 'warning'),
    findings: findings.length,
  };
}

/** If an output is set twice, the runner takes the later value. */
export function setOutputs(env: NodeJS.ProcessEnv, outputs: Outputs): void {
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${splitLines(String(value ?? ''))[0]}\n`);
  if (env.GITHUB_OUTPUT) appendFileSync(env.GITHUB_OUTPUT, lines.join(''));
}

export function addToSummary(env: NodeJS.ProcessEnv, markdown: string): void {
  if (env.GITHUB_STEP_SUMMARY) appendFileSync(env.GITHUB_STEP_SUMMARY, markdown);
}
