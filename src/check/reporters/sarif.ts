import { toJson } from '../../text/strings';
import type { Finding, Severity } from '../finding';
import { RULES } from '../registry';
import { TAG_RULES } from '../tag-rules';

const LEVELS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };

/** `docsUrl` is the address of the folder docs/, if that is known. */
export function sarifReport(findings: Finding[], version: string, docsUrl?: string): string {
  const linkTo = (page: string): string | undefined => (docsUrl ? `${docsUrl.replace(/\/$/, '')}/${page}` : undefined);
  const rules = RULES.map(({ id, severity, offByDefault, summary, reason, fix }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: reason },
    help: { text: `${reason}${fix ? ` --fix: ${fix.does}` : ''} Run "rep132 rules ${id}" for an example.` },
    helpUri: linkTo(`rules.md#${id}`),
    defaultConfiguration: { level: LEVELS[severity], ...(offByDefault && { enabled: false }) },
  }));
  const tagRules = TAG_RULES.filter(({ id }) => findings.some(({ rule }) => rule === id)).map(
    ({ id, severity, summary, reason }) => ({
      id,
      shortDescription: { text: summary },
      fullDescription: { text: reason },
      help: { text: reason },
      helpUri: linkTo('verifying.md#what-it-reports'),
      defaultConfiguration: { level: LEVELS[severity] },
    }),
  );
  const results = findings.map(({ file, line, column, endColumn, rule, severity, message }) => ({
    ruleId: rule,
    level: LEVELS[severity],
    message: { text: message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/') },
          region: { startLine: line, startColumn: column, endLine: line, endColumn },
        },
      },
    ],
  }));
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'rep132', version, rules: [...rules, ...tagRules] } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  });
}
