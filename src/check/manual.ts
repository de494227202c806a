/** Describes the rules, for `rep132 rules` and for docs/rules.md. */
import type { Example } from './rule';
import { listRules, type RuleInfo } from './rule-list';

function filesOf(example: Example): string {
  const files =
    typeof example === 'string' ? [example] : Object.entries(example).map(([path, text]) => `# ${path}\n${text}`);
  return files
    .join('\n')
    .trimEnd()
    .replace(/^(.{90}).+$/gm, '$1…');
}

export function rulesTable(rules: RuleInfo[]): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  return rules
    .map(
      ({ id, severity, fix, summary }) =>
        `${id.padEnd(width)}  ${severity.padEnd(7)}  ${fix ? 'fix' : '   '}  ${summary}\n`,
    )
    .join('');
}

export function describeRule({ id, severity, summary, reason, fix, wrong, right }: RuleInfo): string {
  const show = (example: Example): string => filesOf(example).replace(/^(?=.)/gm, '    ');
  const parts = [
    `${id} (${severity}): ${summary}`,
    reason,
    fix && `--fix: ${fix}`,
    'Wrong:',
    show(wrong),
    'Right:',
    show(right),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

/** The source of docs/rules.md. */
export function rulesPage(): string {
  const prose = (text: string): string => text.replace(/[*|<]/g, '\\$&');
  const show = (example: Example): string => `\`\`\`text\n${filesOf(example)}\n\`\`\``;
  const rows = listRules().map(
    ({ id, severity, fix, summary }) => `| [${id}](#${id}) | ${severity} | ${fix ? 'yes' : ''} | ${prose(summary)} |`,
  );
  const entries = listRules().flatMap(({ id, severity, summary, reason, fix, wrong, right }) => [
    `## ${id}`,
    `${prose(summary)}. Default: ${severity}.`,
    prose(reason) + (fix ? `\n\n\`--fix\`: ${prose(fix)}` : ''),
    `Wrong:\n\n${show(wrong)}\n\nRight:\n\n${show(right)}`,
  ]);
  const intro =
    'An id starts with `rst-` exactly when docutils warns of the same thing. [Checking](checking.md) tells how to change a severity or silence a rule.';
  const table = ['| rule | default | fix | finds |', '| --- | --- | --- | --- |', ...rows].join('\n');
  return `${['<!-- Generated from src/check/rules by "npm run docs". -->', '# Rules', intro, table, ...entries].join('\n\n')}\n`;
}
