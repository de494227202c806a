import type { Person } from '../../changelog/model';
import { RunError } from '../../text/errors';
import { parseJson } from '../../text/json';
import { collapseWhitespace } from '../../text/strings';

/** Reads bloom's releaser_history.json: `{"1.0.0": [name, email]}`, or for RPM `{"1.0.0-1": [date, name, email]}`. */
export function parseReleasers(text: string): Record<string, Person> {
  const history = parseJson(text);
  const wrong = (): never => {
    throw new RunError(
      'this is not a releaser history of bloom. It has the form {"1.0.0": ["Name", "name@example.org"]}.',
    );
  };
  if (typeof history !== 'object' || history === null || Array.isArray(history)) return wrong();
  return Object.fromEntries(
    Object.entries(history).map(([version, record]: [string, unknown]): [string, Person] => {
      const [name, email] = Array.isArray(record) ? (record.slice(-2) as unknown[]) : [];
      if (typeof name !== 'string' || typeof email !== 'string') return wrong();
      return [
        version.replace(/-.*/, ''),
        { name: collapseWhitespace(name).replace(/^"([^"]*)"$/, '$1'), email: email.trim() },
      ];
    }),
  );
}
