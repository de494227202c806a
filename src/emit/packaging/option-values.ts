/** Validates and parses the options that end up in an entry, so that dpkg and rpm cannot misread them. */
import type { Changelog, Person, Timestamp } from '../../changelog/model';
import { parsePerson, signingProblem } from '../../changelog/people';
import { parseTimestamp } from '../../changelog/timestamp';
import { InputError, RunError } from '../../text/errors';
import { parseJson } from '../../text/json';
import { collapseWhitespace, quote } from '../../text/strings';
import type { DebianOptions, PackagingOptions } from './options';

/** Returns `value`, or throws if it does not match. `option` and `expected` go into the message. */
export function requireMatch(option: string, value: string, pattern: RegExp, expected: string): string {
  if (!pattern.test(value)) throw new RunError(`${quote(value)} is not a valid ${option}. Use ${expected}.`);
  return value;
}

/** An increment can also start with a word and a tilde, as `ici~` of industrial_ci does. */
export function chooseIncrement({ increment = 1 }: PackagingOptions): string {
  return requireMatch('increment', String(increment), /^(?:\d|[a-z]+~)[a-zA-Z0-9.+~]*$/, 'a number, such as 2');
}

export function choosePackageName(changelog: Changelog | null, { name, manifest }: PackagingOptions): string {
  const found = name ?? manifest?.name ?? changelog?.package;
  if (!found) throw new RunError('there is no package.xml to take the package name from. Give it with --name.');
  if (!/^[a-zA-Z0-9][\w.+-]{1,199}$/.test(found)) {
    throw new InputError(
      `${quote(found)} cannot be the name of a package. Use two or more letters, digits and underscores.`,
    );
  }
  return found;
}

function namePrefix({ rosDistro }: PackagingOptions): string {
  if (rosDistro === undefined) return '';
  return `ros-${requireMatch('ROS distribution', rosDistro, /^[a-z][a-z0-9_-]*$/, 'a name such as jazzy')}-`;
}

/** The name of the system package: `my-pkg`, or `ros-jazzy-my-pkg`. */
export function systemPackageName(name: string, options: PackagingOptions): string {
  return (namePrefix(options) + name).replaceAll('_', '-');
}

export function parseMaintainer(given: string | Person): Person {
  const maintainer = typeof given === 'string' ? parsePerson(given) : given;
  const problem = maintainer ? signingProblem(maintainer) : 'is not a name and an address';
  if (maintainer && !problem) return maintainer;
  const text = typeof given === 'string' ? given : given.name;
  throw new RunError(`the maintainer ${quote(text)} ${problem}. Write --maintainer "Name <name@example.org>".`);
}

export function parseDateOption(date: string): Timestamp {
  const { timestamp } = parseTimestamp(date);
  if (!timestamp)
    throw new RunError(`${quote(date)} is not a valid date. Use YYYY-MM-DD. A time and a UTC offset may follow.`);
  return timestamp;
}

export function applyLimit<T>(entries: T[], { limit }: PackagingOptions): T[] {
  if (limit !== undefined) requireMatch('limit', String(limit), /^[1-9]\d*$/, 'a whole number from 1 up');
  return entries.slice(0, limit);
}

/** Throws for an option that is wrong for every package. */
export function requireValidOptions(options: DebianOptions): void {
  const { distribution, urgency, native, date } = options;
  if (distribution !== undefined)
    requireMatch('distribution', distribution, /^[a-zA-Z0-9][a-zA-Z0-9+.-]*$/, 'a code name, such as noble');
  if (urgency !== undefined)
    requireMatch(
      'urgency',
      urgency,
      /^(?:low|medium|high|emergency|critical)$/,
      'low, medium, high, emergency or critical',
    );
  const increment = chooseIncrement(options);
  if (native && increment !== '1') {
    throw new RunError(
      `a native package has no revision, so it cannot get ${increment}. Leave out --increment, or give --no-native.`,
    );
  }
  if (date !== undefined) parseDateOption(date);
  namePrefix(options);
  applyLimit([], options);
}

/** Parses bloom's releaser_history.json: `{"1.0.0": [name, email]}`, or for RPM `{"1.0.0-1": [date, name, email]}`. */
export function parseReleasers(text: string): Record<string, Person> {
  const history = parseJson(text);
  if (typeof history !== 'object' || history === null || Array.isArray(history)) throw releaserHistoryError();
  return Object.fromEntries(
    Object.entries(history).map(([version, record]) => [version.replace(/-.*/, ''), parseReleaser(record)]),
  );
}

function parseReleaser(record: unknown): Person {
  const [name, email] = Array.isArray(record) ? (record.slice(-2) as unknown[]) : [];
  if (typeof name !== 'string' || typeof email !== 'string') throw releaserHistoryError();
  return { name: collapseWhitespace(name).replace(/^"([^"]*)"$/, '$1'), email: email.trim() };
}

function releaserHistoryError(): RunError {
  return new RunError(
    'this is not bloom\'s releaser_history.json. That file has the form {"1.0.0": ["Name", "name@example.org"]}.',
  );
}
