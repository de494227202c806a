/** Parses `.rep132.json`. Each setting is defined once, and gives both its parser and its JSON schema. */
import type { RuleSettings } from '../check/finding';
import { CONFIGURABLE_IDS, parseRuleSettings, SEVERITY_CHOICES } from '../check/settings';
import { errorMessage, RunError } from '../text/errors';
import { isRecord, parseJson } from '../text/json';
import { quote } from '../text/strings';
import { didYouMean } from '../text/suggest';
import type { VersionFileSetting } from '../version-files/pattern';

export const CONFIG_NAME = '.rep132.json';

export interface Config {
  rules: RuleSettings;
  /** Glob patterns, relative to the folder of the config file. */
  ignore: string[];
  generate: {
    exclude?: RegExp[];
    excludeAuthors?: RegExp[];
    /** Glob patterns, relative to the package or to the folder of the config file. */
    excludePaths?: string[];
    /** The same kind of patterns, for files outside the package. */
    includePaths?: string[];
    group?: boolean;
    byPullRequest?: boolean;
    onlyMerges?: boolean;
    fullMessages?: boolean;
    skipContributors?: boolean;
    /** Each is `URL` or `PREFIX=URL`, as for `--link-template`. */
    linkTemplates?: string[];
  };
  release: {
    /** Names or glob patterns of the branches that releases are made from. */
    branches?: string[];
    tag?: string;
    message?: string;
    signoff?: boolean;
    versionFiles?: VersionFileSetting[];
  };
}

interface Setting<T> {
  schema: object;
  /** Throws if the value is not valid. `name` is the full name of the setting, such as `release.tag`. */
  read(value: unknown, name: string): T;
}

function refuse(name: string, kind: string, example: string): never {
  throw new RunError(`${name ? `"${name}"` : 'the config'} is not ${kind}. Write it as ${example}.`);
}

function described<T>(description: string, { schema, read }: Setting<T>): Setting<T> {
  return { schema: { description, ...schema }, read };
}

const FLAG: Setting<boolean> = {
  schema: { type: 'boolean' },
  read: (value, name) => (typeof value === 'boolean' ? value : refuse(name, 'true or false', 'true')),
};

function text(example: string): Setting<string> {
  return {
    schema: { type: 'string', minLength: 1 },
    read: (value, name) => (typeof value === 'string' && value !== '' ? value : refuse(name, 'a text', example)),
  };
}

export function parseRegularExpression(source: string, name: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    const cause = errorMessage(error).split(': ').at(-1);
    throw new RunError(`${quote(source)} in ${name} is not a valid regular expression (${cause}). Correct it.`);
  }
}

const EXPRESSION: Setting<RegExp> = {
  schema: { type: 'string', minLength: 1 },
  read: (value, name) => parseRegularExpression(text('"^ci:"').read(value, name), `"${name}"`),
};

/** Refuses a text with a `{word}` that is not among `words`. */
export function requirePlaceholders(value: string, name: string, words: string[]): string {
  const unknown = [...value.matchAll(/\{(\w+)\}/g)].find(([, word = '']) => !words.includes(word))?.[0];
  if (unknown === undefined) return value;
  throw new RunError(
    `${name} has ${unknown}, which is not a known placeholder. Use ${words.map((word) => `{${word}}`).join(', ')}.`,
  );
}

export const MESSAGE_PLACEHOLDERS = ['version', 'tag', 'package', 'branch'];

/** A text with exactly one `{version}`. With `words`, it may have no placeholders but those. */
function textWithVersion(example: string, words?: string[]): Setting<string> {
  return {
    schema: { type: 'string', pattern: '\\{version\\}' },
    read(value, name) {
      const given = text(example).read(value, name);
      if (words) requirePlaceholders(given, `"${name}"`, words);
      return given.split('{version}').length === 2 ? given : refuse(name, 'a text with one {version}', example);
    },
  };
}

const MESSAGE: Setting<string> = {
  schema: text('').schema,
  read: (value, name) =>
    requirePlaceholders(text('"Release {version}"').read(value, name), `"${name}"`, MESSAGE_PLACEHOLDERS),
};

/** `URL` or `PREFIX=URL`, where the URL has `{id}` in it. */
export const LINK_TEMPLATE_FORM = /^(?:([^=\s:]+)=)?(https?:\/\/\S*\{id\}\S*)$/;

const LINK_TEMPLATE: Setting<string> = {
  schema: { type: 'string', pattern: LINK_TEMPLATE_FORM.source },
  read: (value, name) =>
    typeof value === 'string' && LINK_TEMPLATE_FORM.test(value)
      ? value
      : refuse(name, 'a link template', '"https://example.org/issues/{id}" or "ROS-=https://example.org/ROS-{id}"'),
};

function list<T>(item: Setting<T>, kind: string, example: string): Setting<T[]> {
  return {
    schema: { type: 'array', items: item.schema },
    read: (value, name) =>
      Array.isArray(value)
        ? value.map((each, index) => item.read(each, `${name}[${index}]`))
        : refuse(name, `a list of ${kind}`, example),
  };
}

/** A JSON object with these keys and no others. With `required`, it must have all of them. */
function record<T>(settings: { [Key in keyof T]-?: Setting<NonNullable<T[Key]>> }, required = false): Setting<T> {
  const entries = Object.entries<Setting<unknown>>(settings);
  const keys = entries.map(([key]) => key);
  const quotedKeys = keys.filter((key) => key !== '$schema').map((key) => `"${key}"`);
  const example = `{${quotedKeys.map((key) => `${key}: …`).join(', ')}}`;
  const properties = Object.fromEntries(entries.map(([key, { schema }]) => [key, schema]));
  return {
    schema: { type: 'object', additionalProperties: false, ...(required ? { required: keys } : {}), properties },
    read(value, name) {
      const fullName = (key: string): string => (name ? `${name}.${key}` : key);
      if (!isRecord(value)) return refuse(name, 'a JSON object', example);
      const unknown = Object.keys(value).find((key) => !keys.includes(key));
      if (unknown !== undefined) {
        const advice = didYouMean(unknown, keys) ?? `Use one of ${quotedKeys.join(', ')}.`;
        throw new RunError(`there is no setting ${quote(fullName(unknown))}. ${advice}`);
      }
      const given = entries.filter(([key]) => required || key in value);
      return Object.fromEntries(given.map(([key, { read }]) => [key, read(value[key], fullName(key))])) as T;
    },
  };
}

const EXPRESSIONS = list(EXPRESSION, 'regular expressions', '["^ci:"]');
const VERSION_FILE = record<VersionFileSetting>(
  {
    path: described('Relative to this file', text('"include/version.h"')),
    pattern: described('Plain text, with {version} where the version stands', textWithVersion('"VERSION {version}"')),
  },
  true,
);

const CONFIG = record<Partial<Config> & { $schema?: unknown }>({
  $schema: { schema: { type: 'string' }, read: String },
  ignore: described(
    'Glob patterns of files and folders that are not checked and get no new changelog, relative to this file',
    list(text('"third_party/**"'), 'patterns', '["third_party/**"]'),
  ),
  rules: described('Severities that differ from the defaults', {
    schema: {
      type: 'object',
      propertyNames: { enum: [...CONFIGURABLE_IDS].sort() },
      additionalProperties: { enum: SEVERITY_CHOICES },
    },
    read: parseRuleSettings,
  }),
  generate: record<Config['generate']>({
    exclude: described('Leaves out the commits whose subject matches', EXPRESSIONS),
    excludeAuthors: described('Leaves out the commits whose "Name <address>" matches', EXPRESSIONS),
    excludePaths: described(
      'Leaves out the commits that change only files that match these glob patterns, relative to the package or to this file',
      list(text('"doc/**"'), 'patterns', '["doc/**"]'),
    ),
    includePaths: described(
      'Gives a package the commits of these further files and folders, as glob patterns relative to the package or to this file',
      list(text('"cpp"'), 'patterns', '["cpp"]'),
    ),
    group: described('Sorts Conventional Commits under a bullet for each kind', FLAG),
    byPullRequest: described('Lists each merged pull request by its title, and each commit outside them', FLAG),
    onlyMerges: described('Lists pull requests by their titles, not commits', FLAG),
    fullMessages: described('Adds the body of each commit message', FLAG),
    skipContributors: described('Lists no contributors', FLAG),
    linkTemplates: described(
      'Each is URL or PREFIX=URL, and links #12 or PREFIX12 to that URL, with the number for {id}',
      list(LINK_TEMPLATE, 'link templates', '["https://example.org/issues/{id}"]'),
    ),
  }),
  release: record<Config['release']>({
    branches: described(
      'The names or glob patterns of the branches that releases are made from',
      list(text('"jazzy"'), 'branch names', '["main", "release/*"]'),
    ),
    tag: described(
      'The form of a tag, with {version}, {package} and {branch}',
      textWithVersion('"{version}-{branch}"', ['version', 'package', 'branch']),
    ),
    message: described('The message of the release commit, with {version}, {tag}, {package} and {branch}', MESSAGE),
    signoff: described('Adds Signed-off-by to the release commit', FLAG),
    versionFiles: described(
      'Other files that hold the version',
      list(VERSION_FILE, 'files', '[{"path": "version.h", "pattern": "VERSION {version}"}]'),
    ),
  }),
});

export function parseConfig(source: string): Config {
  const { rules = {}, ignore = [], generate = {}, release = {} } = CONFIG.read(parseJson(source), '');
  return { rules, ignore, generate, release };
}

/** The source of docs/config.schema.json. */
export function configSchema(): object {
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: CONFIG_NAME, ...CONFIG.schema };
}
