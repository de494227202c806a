/** Parses TOML into values with their offsets, so that one value can be replaced and the rest of the text stays. */
import type Parser from 'toml-eslint-parser';
import type { AST } from 'toml-eslint-parser';
import { InputError } from '../text/errors';
import { collapseWhitespace } from '../text/strings';
import type { DeclaredVersion } from './format';

export interface TomlValue {
  /** The keys and indexes that lead to the value. Tables, dotted keys and inline tables give the same path. */
  path: (string | number)[];
  start: number;
  /** As it is written, without its quotes. */
  value: string;
}

export interface Toml {
  values: TomlValue[];
  at(...path: TomlValue['path']): TomlValue | undefined;
}

function quoteLength(node: AST.TOMLValue): number {
  if (node.kind !== 'string') return 0;
  return node.multiline ? 3 : 1;
}

function collectValues(text: string): TomlValue[] {
  const values: TomlValue[] = [];
  const addPair = ({ key, value }: AST.TOMLKeyValue, path: TomlValue['path']): void =>
    add(value, [...path, ...key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value))]);
  const add = (node: AST.TOMLContentNode, path: TomlValue['path']): void => {
    if (node.type === 'TOMLArray') return node.elements.forEach((element, index) => add(element, [...path, index]));
    if (node.type === 'TOMLInlineTable') return node.body.forEach((pair) => addPair(pair, path));
    const quotes = quoteLength(node);
    const start = node.range[0] + quotes;
    values.push({ path, start, value: text.slice(start, node.range[1] - quotes) });
  };
  const { parseTOML } = require('toml-eslint-parser') as typeof Parser;
  for (const node of parseTOML(text, { tomlVersion: '1.1' }).body[0].body) {
    if (node.type === 'TOMLKeyValue') addPair(node, []);
    else for (const pair of node.body) addPair(pair, node.resolvedKey);
  }
  return values;
}

/** Throws an `InputError` if the text is not TOML. */
export function parseToml(text: string): Toml {
  try {
    const values = collectValues(text);
    const byPath = new Map(values.map((value) => [value.path.join('\0'), value]));
    return { values, at: (...path) => byPath.get(path.join('\0')) };
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    const { message, lineNumber: line } = error as Parser.ParseError;
    throw new InputError(`this is not valid TOML: ${collapseWhitespace(message).slice(0, 200)}. Correct it.`, { line });
  }
}

/** The `version` of a table such as `tool.poetry`, with the `name` beside it. */
export function findVersionInTable(toml: Toml, table: string): DeclaredVersion[] {
  const version = toml.at(...table.split('.'), 'version');
  const name = toml.at(...table.split('.'), 'name');
  return version ? [{ start: version.start, value: version.value, name: name?.value }] : [];
}
