import { headingForm } from '../../changelog/timestamp';
import { readDateOption } from '../../emit/packaging/option-values';
import { today } from '../../host/clock';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { FileChange } from '../../text/edit';
import { inFile } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { stamped } from '../stamp';

/** The changelogs with a section for `version`, each real file once, and how many packages have none. It warns of those. */
export function stampAll(
  packages: EditablePackage[],
  version: string,
  date: string | undefined,
  reporter: Reporter,
): { stamps: FileChange[]; lacking: number } {
  const day = date === undefined ? today() : headingForm(readDateOption(date));
  const stamps = packages.flatMap(({ layout, changelogPath: path, changelogFile: before, manifestPath }) => {
    const after = inFile(path, () => stamped(layout, version, day));
    if (after !== undefined) return [{ path, before, after }];
    const lack = before ? 'there is no pending section' : 'there is no CHANGELOG.rst';
    reporter.warn(before ? path : manifestPath, {
      message: `${lack}, so ${version} gets no entry. "rep132 generate" adds one.`,
    });
    return [];
  });
  return {
    stamps: [...new Map(stamps.map((stamp) => [realPath(stamp.path), stamp])).values()],
    lacking: packages.length - stamps.length,
  };
}
