/** Loads a package for the commands that convert its changelog, and reports the problems that affect their output. */
import type { Changelog } from '../../changelog/model';
import { changelogWithCaveats, reportCaveats, type CaveatOptions } from '../../check/caveats';
import type { Reporter } from '../../host/reporter';
import type { Manifest } from '../../manifest/model';
import type { Decoded } from '../../text/encoding';
import { InputError, throwIfError, type Warning } from '../../text/errors';
import { plural, quote } from '../../text/strings';
import type { PackageFiles } from '../../workspace/find-packages';
import { loadPackage } from '../../workspace/package';

export interface Convertible {
  manifest: Manifest | undefined;
  changelog: Changelog | null;
}

export function warnAboutGuessedEncoding(
  file: string,
  { text, firstInvalidLine: line }: Decoded,
  reporter: Reporter,
): void {
  if (line === undefined || /^<\?xml[^>]*encoding=["'](?:iso-8859-1|latin-?1|windows-1252)["']/i.test(text)) return;
  reporter.warn(file, {
    line,
    message: 'this is not valid UTF-8, so it is read as Windows-1252. Save the file as UTF-8.',
  });
}

export function loadConvertible(
  files: PackageFiles,
  output: 'packaging' | 'notes',
  options: Omit<CaveatOptions, 'onWarning'>,
  reporter: Reporter,
): Convertible {
  const pkg = loadPackage(files);
  const manifestFile = throwIfError(pkg.manifest);
  const manifest = manifestFile?.manifest;
  if (manifestFile) warnAboutGuessedEncoding(manifestFile.path, manifestFile.decoded, reporter);
  if (files.misnamed)
    reporter.warn(files.manifest, {
      message: `${quote(files.misnamed)} is ignored, because only CHANGELOG.rst is read. If it is RST, rename it. If not, convert it with "rep132 import".`,
    });
  const source = throwIfError(pkg.readChangelog());
  if (!source) return { manifest, changelog: null };

  const file = source.path;
  const changelog = changelogWithCaveats(source.layout, source.decoded);
  const onWarning = (warning: Warning): void => reporter.warn(file, warning);
  const errors = reportCaveats(changelog, output, { ...options, onWarning });
  if (errors.length === 0) return { manifest, changelog };
  for (const error of errors) reporter.error(Object.assign(error, { file }));
  throw new InputError(`nothing is written for this package, because of ${plural(errors.length, 'error')} above.`, {
    file,
  });
}
