/** pixi.toml: `version` in `[package]`, `[workspace]` and `[project]`. */
import type { BuildFileFormat, DeclaredVersion } from './format';
import { findVersionInTable, parseToml, type Toml } from './parse-toml';

/** `[project]` is the older name of `[workspace]`. */
const ENVIRONMENT_TABLES = ['workspace', 'project'];

/** `prefix` comes before the name of each table. pyproject.toml has the same tables under `tool.pixi.`. */
export function findPixiVersions(toml: Toml, prefix: string): DeclaredVersion[] {
  const environments = ENVIRONMENT_TABLES.flatMap((table) => findVersionInTable(toml, prefix + table));
  return [
    ...findVersionInTable(toml, `${prefix}package`),
    ...environments.map((version): DeclaredVersion => ({ ...version, isEnvironment: true })),
  ];
}

export const pixiToml: BuildFileFormat = {
  fileName: 'pixi.toml',
  keyword: /version/,
  findVersions: (text) => findPixiVersions(parseToml(text), ''),
};
