/** What has to follow when a crate's version moves, or else cargo refuses to build. */
import { replaceVersions } from './format';
import { readToml, versionInTable } from './parse-toml';

export interface Crate {
  name: string;
  version: string;
}

export interface CargoManifest {
  name?: string;
  version?: string;
  /** It has `version.workspace = true`. */
  inherits: boolean;
  isWorkspace: boolean;
  /** The version that the members of this workspace can inherit. */
  sharedVersion?: string;
}

export function readCargoManifest(text: string): CargoManifest {
  const toml = readToml(text);
  return {
    name: toml.at('package', 'name')?.value,
    version: toml.at('package', 'version')?.value,
    inherits: toml.at('package', 'version', 'workspace')?.value === 'true',
    isWorkspace: toml.values.some(({ path }) => path[0] === 'workspace'),
    sharedVersion: toml.at('workspace', 'package', 'version')?.value,
  };
}

export function bumpCargoWorkspace(text: string, version: string): string {
  return replaceVersions(text, versionInTable(readToml(text), 'workspace.package'), version);
}

/** Moves what a `path` dependency asks of one of `moved`, which are given at their old versions. `0.4` stays as short. */
export function bumpCargoDependencies(text: string, moved: Crate[], version: string): string {
  const toml = readToml(text);
  return toml.values.reduceRight((result, { path, start, value }) => {
    const entry = path.slice(0, -1);
    if (path.at(-1) !== 'version' || !/dependencies$/.test(String(path.at(-3))) || !toml.at(...entry, 'path'))
      return result;
    const name = toml.at(...entry, 'package')?.value ?? entry.at(-1);
    const [, operator = '', asked = ''] = /^([=^~]? *)(\d+(?:\.\d+){0,2})$/.exec(value) ?? [];
    if (!moved.some((crate) => crate.name === name && `${crate.version}.`.startsWith(`${asked}.`))) return result;
    const asLong = version.split('.', asked.split('.').length).join('.');
    return replaceVersions(result, [{ start: start + operator.length, value: asked }], asLong);
  }, text);
}

/** A crate with a `source` is another one of the same name, from a registry or from git. */
export function bumpCargoLock(text: string, moved: Crate[], version: string): string {
  const toml = readToml(text);
  const keys = new Set(moved.map((crate) => `${crate.name} ${crate.version}`));
  const entries = toml.values.filter(({ path: [table, index = 0, key], value }) => {
    if (table !== 'package' || key !== 'version' || toml.at(table, index, 'source')) return false;
    return keys.has(`${toml.at(table, index, 'name')?.value} ${value}`);
  });
  // Where a name is not enough, other entries refer to a crate as "name version".
  const local = new Set(entries.map(({ path, value }) => `${toml.at(...path.slice(0, 2), 'name')?.value} ${value}`));
  const references = toml.values
    .filter(({ path, value }) => path[2] === 'dependencies' && local.has(value))
    .map(({ start, value }) => ({ start: start + value.indexOf(' ') + 1, value: value.slice(value.indexOf(' ') + 1) }));
  return replaceVersions(text, [...entries, ...references], version);
}
