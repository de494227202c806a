import { groupBy } from '../../text/collections';
import { showControls } from '../../text/strings';
import type { Finding, Severity } from '../finding';

const COMMANDS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'notice' };

/** GitHub shows this many annotations of each severity for one step. */
export const MAX_ANNOTATIONS = 10;

/** The runner also executes `##[command]` anywhere in a line, so a space is put into that too. */
function escapeData(text: string): string {
  return showControls(text).replaceAll('%', '%25').replaceAll('\n', '%0A').replaceAll('##[', '## [');
}

function escapeProperty(text: string): string {
  return escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}

export function workflowCommand(
  command: string,
  message: string,
  properties: Record<string, string | number> = {},
): string {
  const list = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  return `::${[command, list.join(',')].join(' ').trim()}::${escapeData(message.slice(0, 4000))}\n`;
}

/** One annotation for each finding, the most severe first, and at most `limit` of each severity. */
export function githubReport(findings: Finding[], limit = Infinity): string {
  const bySeverity = groupBy(findings, ({ severity }) => severity);
  return (['error', 'warning', 'info'] as const)
    .flatMap((severity) => bySeverity.get(severity)?.slice(0, limit) ?? [])
    .map(({ file, line, column, endColumn, rule, severity, message }) =>
      workflowCommand(COMMANDS[severity], message, { file, line, endLine: line, col: column, endColumn, title: rule }),
    )
    .join('');
}
