/** Describes the rules, for `rep132 rules` and for docs/rules.md. */
import { compareText } from '../text/strings';
import type { Severity } from './finding';
import { RULES } from './registry';
import type { Example } from './rule';

/** Shows the files of an example one after another, with very long lines cut off. */
function formatExample(example: Example): string {
  const files =
    typeof example === 'string' ? [example] : Object.entries(example).map(([path, text]) => `# ${path}\n${text}`);
  return files
    .join('\n')
    .trimEnd()
    .replaceAll('\x01', '<U+0001>')
    .replace(/^(.{90}).+$/gm, '$1…');
}

function defaultSeverity({ severity, offByDefault }: RuleInfo): string {
  return offByDefault ? 'off' : severity;
}

export function rulesTable(rules: RuleInfo[]): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  const rows = rules.map((rule) =>
    [rule.id.padEnd(width), defaultSeverity(rule).padEnd(7), rule.fix ? 'fix' : '   ', rule.summary].join('  '),
  );
  return rows.map((row) => `${row}\n`).join('');
}

export function describeRule(rule: RuleInfo): string {
  const { id, summary, reason, fix, wrong, right } = rule;
  const show = (example: Example): string => formatExample(example).replace(/^(?=.)/gm, '    ');
  const parts = [
    `${id} (${defaultSeverity(rule)}): ${summary}`,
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
  const escapeMarkdown = (text: string): string => text.replace(/[*|<]/g, '\\$&');
  const show = (example: Example): string => `\`\`\`text\n${formatExample(example)}\n\`\`\``;
  const rows = listRules().map(
    (rule) =>
      `| [${rule.id}](#${rule.id}) | ${defaultSeverity(rule)} | ${rule.fix ? 'yes' : ''} | ${escapeMarkdown(rule.summary)} |`,
  );
  const entries = listRules().flatMap((rule) => [
    `## ${rule.id}`,
    `${escapeMarkdown(rule.summary)}. Default severity: ${defaultSeverity(rule)}.`,
    escapeMarkdown(rule.reason) + (rule.fix ? `\n\n\`--fix\`: ${escapeMarkdown(rule.fix)}` : ''),
    `Wrong:\n\n${show(rule.wrong)}\n\nRight:\n\n${show(rule.right)}`,
  ]);
  const intro = [
    '`rep132 check` looks for the problems on this page. `rep132 rules ID` explains one rule at the terminal. [Checking](checking.md) tells how to change the severity of a rule, or turn a rule off.',
    'The pending section is the section `Forthcoming`, for changes that are not released yet. Rules on the text of a release also apply to the pending section. docutils is the RST parser that bloom uses. An id starts with `rst-` if docutils reports the same problem, and only then.',
    'In an example with several files, a line such as `# package.xml` names each file. A file in `before/` shows the earlier revision that `--since` compares with.',
  ].join('\n\n');
  const table = ['| rule | default severity | has a `--fix` | finds |', '| --- | --- | --- | --- |', ...rows].join(
    '\n',
  );
  const notice = '<!-- Generated from src/check/rules by "npm run docs". -->';
  return `${[notice, '# Rules', intro, table, ...entries].join('\n\n')}\n`;
}

/** A rule, as the manual describes it. */
export interface RuleInfo {
  id: string;
  severity: Severity;
  /** The rule runs only if the config gives it a severity. */
  offByDefault: boolean;
  summary: string;
  reason: string;
  /** What `--fix` does, or `null`. */
  fix: string | null;
  wrong: Example;
  right: Example;
}

/** Every rule, in the order of their ids. */
export function listRules(): RuleInfo[] {
  return RULES.map(({ id, severity, offByDefault = false, summary, reason, fix, wrong, right }) =>
    structuredClone({ id, severity, offByDefault, summary, reason, fix: fix?.does ?? null, wrong, right }),
  ).sort((a, b) => compareText(a.id, b.id));
}
