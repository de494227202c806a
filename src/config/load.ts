/** Finds and reads the `.rep132.json` of each package. */
import { dirname, join } from 'node:path';
import type Picomatch from 'picomatch';
import type { RuleSettings } from '../check/finding';
import { displayPath, makeUpwardSearch, pathFrom } from '../host/paths';
import { readFile } from '../host/read';
import { getOrCreate } from '../text/collections';
import type { Decoded } from '../text/encoding';
import { inFile } from '../text/errors';
import { foldersAbove } from '../text/folders';
import type { PackageFiles } from '../workspace/find-packages';
import { CONFIG_NAME, parseConfig, type Config } from './schema';

export interface PackageConfig extends Pick<Config, 'generate' | 'release'> {
  /** The path of the config file, if there is one. */
  file?: string;
  settings: RuleSettings;
  ignored: boolean;
}

/** Where configs are read from: the disk, or a commit. */
interface ConfigSource {
  /** The nearest folder that has a config, from a given one upwards. */
  findFolder(folder: string): string | undefined;
  read(path: string): Decoded;
}

interface ConfigFile {
  config: Omit<PackageConfig, 'ignored'>;
  /** Whether `ignore` matches a path from the config's folder. It is `undefined` if there are no patterns. */
  matchesIgnore: ((path: string) => boolean) | undefined;
}

function makeGlobMatcher(globs: string[]): ConfigFile['matchesIgnore'] {
  if (globs.length === 0) return undefined;
  const withoutLastSlash = globs.map((glob) => glob.replace(/(?<=.)\/$/, ''));
  const picomatch = require('picomatch') as typeof Picomatch;
  return picomatch(withoutLastSlash, { dot: true });
}

function readConfigFile(path: string, { read }: ConfigSource): ConfigFile {
  const { rules, ignore, generate, release } = inFile(path, () => parseConfig(read(path).text));
  return { config: { file: path, settings: rules, generate, release }, matchesIgnore: makeGlobMatcher(ignore) };
}

/** A package is ignored if a pattern matches its changelog, or any folder above that. */
function isIgnored({ matchesIgnore }: ConfigFile, configFolder: string, files: PackageFiles): boolean {
  if (!matchesIgnore) return false;
  const path = pathFrom(configFolder, files.changelog ?? files.manifest ?? files.folder);
  return [path, ...foldersAbove(path)].some((each) => each !== '' && matchesIgnore(each));
}

/**
 * Makes the function that gives a package its config: `file` if that is given, or else the nearest config from the
 * package's folder upwards. `beforeRead` gets the path of each config file, and can throw to refuse it.
 */
export function makeConfigLoader(
  file?: string,
  beforeRead?: (path: string) => void,
  source: ConfigSource = { findFolder: makeUpwardSearch(CONFIG_NAME), read: readFile },
): (files: PackageFiles) => PackageConfig {
  const byFolder = new Map<string, ConfigFile>();
  return (files) => {
    const configFolder = file === undefined ? source.findFolder(files.folder) : dirname(file);
    if (configFolder === undefined) return { settings: {}, generate: {}, release: {}, ignored: false };
    const configFile = getOrCreate(byFolder, configFolder, () => {
      const path = file ?? displayPath(join(configFolder, CONFIG_NAME));
      beforeRead?.(path);
      return readConfigFile(path, source);
    });
    return { ...configFile.config, ignored: isIgnored(configFile, configFolder, files) };
  };
}
