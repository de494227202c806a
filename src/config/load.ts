import { dirname, join } from 'node:path';
import type Picomatch from 'picomatch';
import type { RuleSettings } from '../check/finding';
import { pathFrom, displayPath, makeUpwardSearch } from '../host/paths';
import { readAndParse } from '../host/read';
import { getOrCreate } from '../text/collections';
import { foldersAbove } from '../text/folders';
import type { PackageFiles } from '../workspace/find-packages';
import { CONFIG_NAME, parseConfig, type Config } from './schema';

export interface PackageConfig extends Pick<Config, 'generate' | 'release'> {
  /** The path of the config file, if there is one. */
  file?: string;
  settings: RuleSettings;
  ignored: boolean;
}

/** Makes a look-up of each package's config: `file` if given, or else the nearest one from its folder upwards. */
export function makeConfigLoader(
  file?: string,
  guard?: (path: string) => void,
): (files: PackageFiles) => PackageConfig {
  const nearest = makeUpwardSearch(CONFIG_NAME);
  const loaded = new Map<string, Omit<PackageConfig, 'ignored'> & { matches?: (path: string) => boolean }>();
  return ({ folder, changelog, manifest }) => {
    const home = file === undefined ? nearest(folder) : dirname(file);
    if (home === undefined) return { settings: {}, generate: {}, release: {}, ignored: false };
    const { matches, ...config } = getOrCreate(loaded, home, () => {
      const path = file ?? displayPath(join(home, CONFIG_NAME));
      guard?.(path);
      const { rules, ignore, generate, release } = readAndParse(path, parseConfig);
      const patterns = ignore.map((pattern) => pattern.replace(/(?<=.)\/$/, ''));
      return {
        file: path,
        settings: rules,
        generate,
        release,
        matches: ignore.length > 0 ? (require('picomatch') as typeof Picomatch)(patterns, { dot: true }) : undefined,
      };
    });
    if (!matches) return { ...config, ignored: false };
    const path = pathFrom(home, changelog ?? manifest ?? folder);
    return { ...config, ignored: [path, ...foldersAbove(path)].some((each) => each !== '' && matches(each)) };
  };
}
