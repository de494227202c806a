/**
 * Checks the arguments that a program gives to the library. A function declares the kind of each of its options in one
 * table, and both entries of the library check their calls against such tables.
 */
import { RunError } from './errors';
import { isRecord } from './json';
import { quote } from './strings';
import { findSimilar } from './suggest';

interface KindDefinition {
  /** For messages: "Give it …". */
  description: string;
  accepts(value: unknown): boolean;
  isRequired?: boolean;
}

type Fields = Record<string, unknown>;

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || (isString(value) && /^\d+$/.test(value));
}

/** A program that reads its settings as text can pass "true". But "false" is true in JavaScript, so it is refused. */
function isBooleanOrMeansTrue(value: unknown): boolean {
  if (isString(value) || typeof value === 'number') return /^(?:true|yes|on|1)$/i.test(String(value));
  return typeof value === 'boolean';
}

function isPerson(value: unknown): boolean {
  return isRecord(value) && isString(value.name) && isString(value.email);
}

function isChangelog(value: unknown): boolean {
  return isRecord(value) && Array.isArray(value.releases);
}

/** Any other iterable than an array may be readable only once, so its items are not looked at. */
function isChangelogList(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => isRecord(item) && isChangelog(item.changelog));
  return isRecord(value) && Symbol.iterator in value && !ArrayBuffer.isView(value);
}

const KINDS = {
  string: { description: 'a string', accepts: isString },
  requiredString: { description: 'a string', accepts: isString, isRequired: true },
  stringOrNull: { description: 'a string, or null', accepts: (value) => value === null || isString(value) },
  strings: { description: 'an array of strings', accepts: (value) => Array.isArray(value) && value.every(isString) },
  number: { description: 'a number', accepts: isNumber },
  // Eleven digits reach the year 5138, and the milliseconds of `Date.now()` have thirteen.
  seconds: { description: 'the seconds since 1970', accepts: (value) => isNumber(value) && !(Number(value) >= 1e11) },
  stringOrNumber: {
    description: 'a string or a number',
    accepts: (value) => isString(value) || typeof value === 'number',
  },
  boolean: {
    description: 'true or false',
    accepts: (value) => value === 0 || value === '' || isBooleanOrMeansTrue(value),
  },
  /** Only `false` turns such an option off, so 0 and the empty string would be misread. */
  booleanOnByDefault: { description: 'true or false', accepts: isBooleanOrMeansTrue },
  function: { description: 'a function', accepts: (value) => typeof value === 'function' },
  object: { description: 'an object', accepts: isRecord },
  person: {
    description: '"Name <name@example.org>", or { name, email }',
    accepts: (value) => isString(value) || isPerson(value),
  },
  peopleByVersion: {
    description: 'an object with a { name, email } for each version',
    accepts: (value) =>
      isRecord(value) && !(value instanceof Map) && Object.values(value).every((person) => !person || isPerson(person)),
  },
  commit: {
    description: 'the commit, as { time, id }',
    // `isNightly && commit` gives false, which means no snapshot.
    accepts: (value) => value === false || (isRecord(value) && value.time !== undefined && isString(value.id)),
  },
  manifest: {
    description: 'the result of parseManifest',
    accepts: (value) => isRecord(value) && isString(value.name) && isString(value.version),
  },
  changelogOrNull: {
    description: 'the result of parseChangelog, or null for a package that has no changelog',
    accepts: (value) => value === null || isChangelog(value),
  },
  changelogs: {
    description: 'the result of parseChangelog, or an array of { name, changelog }',
    accepts: (value) => isChangelog(value) || isChangelogList(value),
  },
} satisfies Record<string, KindDefinition>;

export type Kind = keyof typeof KINDS;

/** The kind of each option of a function. The compiler refuses a table that lacks an option of the type. */
export type OptionKinds<Options> = Record<keyof Options, Kind>;

function describeValue(value: unknown): string {
  if (value === undefined) return 'missing';
  if (isString(value)) return `the string ${quote(value)}`;
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array with other items';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const className = (value.constructor as { name?: string } | undefined)?.name ?? 'Object';
  return className === 'Object' ? 'another kind of object' : `an object of the class ${className}`;
}

/** Throws unless the argument or option `name` has a value of that kind. */
export function requireKind(name: string, value: unknown, kind: Kind): void {
  const { accepts, description } = KINDS[kind];
  if (!accepts(value))
    throw new RunError(`\`${name}\` is ${describeValue(value)}, so nothing was done. Give it ${description}.`);
}

/** The start of `noPush`, `skip_tag` or `isStrict`. */
const LEADING_WORD = /^-*(?:do[-_]?not|dont|no|skip|without|disable|should|is|do)[-_]?/i;

/** The options that keep a release from being published. Any name with that word in it is taken for the option. */
const SAFETY_OPTIONS = [
  { name: 'dryRun', word: /dry/i },
  { name: 'push', word: /push/i },
];

function findIntendedOption(given: string, known: string[]): string | undefined {
  return (
    findSimilar(given, known) ??
    findSimilar(given.replace(LEADING_WORD, ''), known) ??
    SAFETY_OPTIONS.find(({ name, word }) => known.includes(name) && word.test(given))?.name
  );
}

/** Throws for an option that is nearly a known one. Returns a warning for each other unknown option. */
function checkOptionNames(options: Fields, known: string[]): string[] {
  const unknown = Object.keys(options).filter((name) => options[name] !== undefined && !known.includes(name));
  return unknown.map((name) => {
    const problem = `there is no option ${quote(name)}`;
    const intended = findIntendedOption(name, known);
    if (intended === undefined) return `${problem}. Leave it out.`;
    throw new RunError(`${problem}, so nothing was done. Did you mean \`${intended}\`?`);
  });
}

/**
 * Throws for an option of the wrong kind, and for a name that is nearly a known one. Other unknown names give warnings.
 * The result has the options in the form that their types promise: `null` is left out, and digits become a number.
 */
export function checkOptions<Options>(
  given: unknown,
  kinds: OptionKinds<Options>,
): { options: Options; warnings: string[] } {
  requireKind('options', given ?? {}, 'object');
  const fields = (given ?? {}) as Fields;
  const warnings = checkOptionNames(fields, Object.keys(kinds));
  const options: Fields = {};
  for (const [name, kind] of Object.entries<Kind>(kinds)) {
    // This also reads an option that the caller's object inherits.
    const value = fields[name] ?? undefined;
    if (value === undefined && !(KINDS[kind] as KindDefinition).isRequired) continue;
    requireKind(name, value, kind);
    options[name] = kind === 'number' || kind === 'seconds' ? Number(value) : value;
  }
  return { options: options as Options, warnings };
}
