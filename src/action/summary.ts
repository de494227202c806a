/** The job summary. Text from a repository stands only inside HTML elements, escaped and on one line, so it is never Markdown. */
import { summaryLine } from '../check/reporters/text';
import type { Finding } from '../check/finding';
import { showControls } from '../text/strings';

export interface Preview {
  name: string;
  text: string;
}

/** GitHub drops a summary of more than 1 MiB whole. */
const MOST_BYTES = { findings: 700_000, previews: 250_000 };

function escape(text: string): string {
  return showControls(text).replace(/[&<>"\n`*_[\]\\|$@#:~]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** As many of `parts` as fit, and a note of how many did not. */
function takeWhatFits(parts: string[], bytes: number, noun: string): { shown: string; note: string } {
  let left = bytes;
  const shown = parts.filter((part) => (left -= Buffer.byteLength(part) + 1) >= 0);
  const missing = parts.length - shown.length;
  return {
    shown: shown.join('\n'),
    note: missing > 0 ? `${missing} more ${noun} do not fit here. Run "rep132 check" to see all.` : '',
  };
}

export function jobSummary(
  findings: Finding[],
  changelogs: number,
  base: string | undefined,
  previews: Preview[],
): string {
  const rows = findings.map(({ file, line, severity, rule, message }) => {
    const cells = [severity, `<code>${escape(`${file}:${line}`)}</code>`, `<code>${escape(message)}</code>`, rule];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
  });
  const table = takeWhatFits(rows, MOST_BYTES.findings, 'findings');
  const entries = takeWhatFits(
    previews.map(
      ({ name, text }) =>
        `<details><summary><code>${escape(name)}</code></summary><pre>${escape(text)}</pre></details>`,
    ),
    MOST_BYTES.previews,
    'previews',
  );
  const blocks = [
    '## Changelogs',
    summaryLine(findings, changelogs) +
      (base === undefined ? '' : ` Only what is new since <code>${escape(base.slice(0, 40))}</code> counts.`),
    table.shown &&
      `<table>\n<tr><th>Severity</th><th>Where</th><th>Finding</th><th>Rule</th></tr>\n${table.shown}\n</table>`,
    table.note,
    previews.length > 0 && '### Debian entries of the changed packages',
    entries.shown,
    entries.note,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
