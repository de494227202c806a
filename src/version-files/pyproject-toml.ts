/** pyproject.toml: `version` in `[project]`, `[tool.poetry]` and the tables of pixi. */
import { PYTHON_BUILD_TYPES, type BuildFileFormat, type DeclaredVersion } from './format';
import { findVersionInTable, parseToml } from './parse-toml';
import { findPixiVersions } from './pixi-toml';

function findVersions(text: string): DeclaredVersion[] {
  const toml = parseToml(text);
  return [
    ...findVersionInTable(toml, 'project'),
    ...findVersionInTable(toml, 'tool.poetry'),
    ...findPixiVersions(toml, 'tool.pixi.'),
  ];
}

export const pyprojectToml: BuildFileFormat = {
  fileName: 'pyproject.toml',
  buildTypes: PYTHON_BUILD_TYPES,
  isPython: true,
  keyword: /version/,
  findVersions,
};
