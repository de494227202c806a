/** The version of a snapshot, for `rep132 version --snapshot`. */
import { buildChangelog } from '../../changelog/parse';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { chooseSnapshotVersion } from '../packaging/snapshot';
import { makeSnapshotCommitReader } from './snapshot-commit';
import { makeTagDateReader } from './tag-dates';

/** Throws unless all packages get the same version. They differ if only some of them are released. */
export function readSnapshotVersion(packages: EditablePackage[], reporter: Reporter): string {
  const readSnapshotCommit = makeSnapshotCommitReader();
  const readTagDate = makeTagDateReader(reporter);
  const warnedSnapshots = new Set<string>();
  const versions = packages.map(({ files, manifest, layout }) => {
    const { name } = manifest;
    const changelog = layout ? buildChangelog(layout) : null;
    const { version } = chooseSnapshotVersion(manifest.version, readSnapshotCommit(files.folder), changelog, {
      tagDate: (base) => readTagDate(files, name, base),
      onWarning: (warning) => reporter.warn(undefined, warning),
      warnedSnapshots,
    });
    return { name, version };
  });
  const [first] = versions as [{ name: string; version: string }];
  const other = versions.find(({ version }) => version !== first.version);
  if (other) {
    throw new InputError(
      `the snapshot of ${first.name} is ${first.version}, but that of ${other.name} is ${other.version}. Name one package.`,
    );
  }
  return first.version;
}
