/** Plans the stamping of several changelogs. */
import { today } from '../../host/clock';
import { realPath } from '../../host/paths';
import type { FileChange } from '../../text/edit';
import { inFile } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { stampSection } from '../stamp';

/** The new text of each changelog that has a section to release. A file that several packages share is there once. */
export function planStamps(packages: EditablePackage[], version: string, date = today()): FileChange[] {
  const stamps = packages.flatMap(({ layout, changelogPath: path, changelogFile: before }) => {
    const after = inFile(path, () => stampSection(layout, version, date));
    return after === undefined ? [] : [{ path, before, after }];
  });
  return [...new Map(stamps.map((stamp) => [realPath(stamp.path), stamp])).values()];
}
