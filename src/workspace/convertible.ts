/** Reads a package for a command that converts it. */
import { readLayout } from '../changelog/layout';
import type { Changelog } from '../changelog/model';
import { changelogOf } from '../changelog/parse';
import type { RuleSettings } from '../check/finding';
import { RULES } from '../check/registry';
import { checkLayout } from '../check/run';
import { readFile } from '../host/read';
import type { PackageFiles } from '../host/find-packages';
import type { Manifest } from '../manifest/model';
import { parseManifest } from '../manifest/parse';
import { bestReading } from '../text/encoding';
import { inFile, InputError } from '../text/errors';
import { plural, quote } from '../text/strings';
import type { Reporter } from '../host/messages';

export interface Loaded {
  manifest: Manifest | undefined;
  changelog: Changelog | null;
}

/** The rules whose findings mean that the output may not be what the author meant. */
const TELLING = RULES.filter(({ id }) =>
  /^(?:no-.*|heading-.*|date-impossible|date-ambiguous|conflict-marker|file-encoding|limit-exceeded)$/.test(id),
);

const TELLING_A_READER = TELLING.filter(({ id }) => !id.startsWith('no-'));

export interface LoadOptions {
  settings: RuleSettings;
  /** The output is for readers, so what the REP forbids for the sake of packaging draws no warning. */
  forReaders?: boolean;
  /** Refuse a changelog with an error, such as a forbidden construct. */
  strict?: boolean;
}

/** The text of a file, with a warning if its encoding had to be guessed. */
export function readGuessing(file: string, reporter: Reporter): string {
  const decoded = readFile(file);
  const declared = /^<\?xml[^>]*encoding=["'](?:iso-8859-1|latin-?1|windows-1252)["']/i.test(decoded.text);
  if (decoded.strayLine !== undefined && !declared) {
    reporter.warn(file, {
      line: decoded.strayLine,
      message: 'this is not valid UTF-8, so it is read as Windows-1252. Save the file as UTF-8.',
    });
  }
  return bestReading(decoded);
}

function loadManifest(file: string, reporter: Reporter): Manifest {
  return inFile(file, () => parseManifest(readGuessing(file, reporter)));
}

export function loadPackage(
  files: PackageFiles,
  { settings, strict, forReaders }: LoadOptions,
  reporter: Reporter,
): Loaded {
  const manifest = files.manifest === undefined ? undefined : loadManifest(files.manifest, reporter);
  const file = files.changelog;
  if (files.misnamed)
    reporter.warn(files.manifest, {
      message: `only CHANGELOG.rst is read, so ${quote(files.misnamed)} is not. Rename or import it.`,
    });
  if (file === undefined) return { manifest, changelog: null };
  const decoded = readFile(file);
  const layout = readLayout(bestReading(decoded));
  let refused = 0;
  for (const { rule, severity, message, line } of checkLayout(
    file,
    layout,
    { strayLine: decoded.strayLine, now: Infinity },
    { settings, rules: forReaders ? TELLING_A_READER : TELLING },
  )) {
    if (severity === 'error' && (strict || rule === 'limit-exceeded')) {
      reporter.error(new InputError(`${message} [${rule}]`, { file, line }));
      refused++;
    } else if (severity !== 'info') reporter.warn(file, { message: `${message} [${rule}]`, line });
  }
  if (refused > 0)
    throw new InputError(`nothing is written for this package, because of ${plural(refused, 'error')} above.`, {
      file,
    });
  return { manifest, changelog: changelogOf(layout) };
}
