import { RunError } from '../text/errors';
import { isRecord, parseJson } from '../text/json';
import { quote } from '../text/strings';
import type { RuleSettings } from '../check/finding';
import { RULES } from '../check/registry';
import { readRuleSettings, SETTINGS } from '../check/settings';

export const CONFIG_NAME = '.rep132.json';

export interface Config {
  rules: RuleSettings;
  /** Glob patterns, relative to the folder of the config file. */
  ignore: string[];
}

export function parseConfig(text: string): Config {
  const config = parseJson(text);
  if (!isRecord(config))
    throw new RunError('the config is not a JSON object. Write it as {"rules": {}, "ignore": []}.');
  const stray = Object.keys(config).find((key) => !['$schema', 'rules', 'ignore'].includes(key));
  if (stray !== undefined) throw new RunError(`there is no setting ${quote(stray)}. Use "rules" or "ignore".`);
  const { rules = {}, ignore = [] } = config;
  if (!Array.isArray(ignore) || !ignore.every((pattern) => typeof pattern === 'string' && pattern !== '')) {
    throw new RunError('"ignore" is not a list of patterns. Write it as ["third_party/**"].');
  }
  return { rules: readRuleSettings(rules), ignore: ignore as string[] };
}

/** The source of docs/config.schema.json. */
export function configSchema(): object {
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: CONFIG_NAME,
    type: 'object',
    additionalProperties: false,
    properties: {
      $schema: { type: 'string' },
      ignore: {
        description: 'Glob patterns of files and folders that are not checked, relative to this file',
        type: 'array',
        items: { type: 'string', minLength: 1 },
      },
      rules: {
        description: 'Severities that differ from the defaults',
        type: 'object',
        propertyNames: { enum: RULES.map(({ id }) => id).sort() },
        additionalProperties: { enum: SETTINGS },
      },
    },
  };
}
