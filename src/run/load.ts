/** Reads a package for a command that converts it. */
import { readLayout } from '../changelog/layout';
import type { Changelog } from '../changelog/model';
import { changelogOf } from '../changelog/parse';
import type { RuleSettings } from '../check/finding';
import { RULES } from '../check/registry';
import { checkLayout } from '../check/run';
import { readFile, readWith } from '../host/read';
import type { PackageFiles } from '../host/workspace';
import type { Manifest } from '../manifest/model';
import { parseManifest } from '../manifest/parse';
import { InputError } from '../text/errors';
import { plural } from '../text/strings';
import type { Problems } from './problems';

export interface Loaded {
  manifest: Manifest | undefined;
  changelog: Changelog | null;
}

/** The rules whose findings mean that the output may not be what the author meant. */
const TELLING = RULES.filter(({ id }) =>
  /^(?:no-.*|heading-.*|date-impossible|date-ambiguous|conflict-marker|file-encoding|limit-exceeded)$/.test(id),
);

export interface LoadOptions {
  settings: RuleSettings;
  /** Refuse a changelog with an error, such as a forbidden construct. */
  strict?: boolean;
}

export function loadPackage(files: PackageFiles, { settings, strict }: LoadOptions, problems: Problems): Loaded {
  const manifest = files.manifest === undefined ? undefined : readWith(files.manifest, parseManifest);
  const file = files.changelog;
  if (file === undefined) return { manifest, changelog: null };
  const { text, encoding } = readFile(file);
  const layout = readLayout(text);
  let refused = 0;
  for (const { rule, severity, message, line } of checkLayout(
    file,
    layout,
    { encoding, now: Infinity },
    { settings, rules: TELLING },
  )) {
    if (severity === 'error' && (strict || rule === 'limit-exceeded')) {
      problems.error(new InputError(`${message} [${rule}]`, { file, line }));
      refused++;
    } else if (severity !== 'info') problems.warn(file, { message: `${message} [${rule}]`, line });
  }
  if (refused > 0)
    throw new InputError(`nothing is written for this package, because of ${plural(refused, 'error')} above.`, {
      file,
    });
  return { manifest, changelog: changelogOf(layout) };
}
