import type { Changelog } from '../changelog/model';
import { makeConfigLoader } from '../config/load';
import { loadConvertible } from '../emit/load/convertible';
import type { Manifest } from '../manifest/model';
import { findWorkspace } from '../workspace/find-packages';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface ParseOptions extends CommandOptions {
  path?: string;
}

export interface ParseResult extends CommandResult {
  packages: (Changelog & { file: string | null; manifest: Manifest | null })[];
  /** Whether the path named one package or changelog, and not a folder to search. */
  single: boolean;
}

export function parse(cwd: string, options: ParseOptions = {}): Promise<ParseResult> {
  return runCommand(cwd, options, (reporter) => {
    const { packages, single } = findWorkspace(options.path ?? '.', reporter.error);
    reporter.progress({ packages: packages.length });
    const loadConfig = makeConfigLoader();
    const models = packages.flatMap((files) => {
      const loaded = reporter.attempt(() =>
        loadConvertible(files, 'packaging', { rules: loadConfig(files).settings }, reporter),
      );
      const changelog = loaded?.changelog ?? { package: null, pending: null, releases: [] };
      return loaded ? [{ file: files.changelog ?? null, manifest: loaded.manifest ?? null, ...changelog }] : [];
    });
    return { packages: models, single };
  });
}
