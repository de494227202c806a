/** Reads the files that a new release edits, and runs the gate on the commit that those edits would make. */
import type { Repository } from '../../history/load/repository';
import { changesText } from '../../host/changes';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { FileChange } from '../../text/edit';
import { encode, newUtf8File } from '../../text/encoding';
import { inFile } from '../../text/errors';
import { splitLines } from '../../text/strings';
import { planVersionChanges } from '../../version-files/load/version-changes';
import type { EditablePackage } from '../../workspace/editable';
import { addMissingSections } from '../entries';
import type { CommitFacts, VersionFacts } from '../facts';
import { findGateFindings, packagesInRelease } from '../gate';
import { keepsCompatibility } from '../request';
import { packageName } from '../tag-scope';
import { loadCommitContents } from './committed-packages';
import { planStamps } from './stamps';
import { readEditedChangelogs } from './uncommitted';

/** The line in the user's file for a line of its planned text. A release edits near the top, so lines below the edit move together. */
function lineBeforeChange({ before, after }: FileChange, line: number): number {
  const [oldLines, newLines] = [splitLines(before?.text ?? ''), splitLines(after)];
  const shift = newLines.length - oldLines.length;
  const isBelowEdit = newLines.slice(line - 1).every((text, index) => text === oldLines[line - 1 + index - shift]);
  return isBelowEdit ? line - shift : line;
}

export function readNewCommit(
  repository: Repository,
  facts: VersionFacts,
  reporter: Reporter,
): Pick<CommitFacts, 'newCommit' | 'findings'> {
  const { request, clone, packages, version } = facts;
  const toGitPath = ({ path }: FileChange): string => repository.toGitPath(path);
  const edited = request.edit ? readEditedChangelogs(facts) : [];
  const editedPaths = edited.map(({ path }) => path);
  const stamps = planStamps(addMissingSections(facts), version, request.date);
  const keeps = (pkg: EditablePackage): boolean => keepsCompatibility(request, pkg.manifest);
  const changes = [
    ...stamps.filter((stamp) => changesText(stamp) || editedPaths.includes(toGitPath(stamp))),
    ...planVersionChanges(repository, packages, version, keeps, reporter),
  ];
  const created = [
    ...changes.filter(({ before }) => !before).map(toGitPath),
    ...edited.filter(({ isNew }) => isNew).map(({ path }) => path),
  ];

  const toBytes = ({ path, before, after }: FileChange): Buffer =>
    inFile(path, () => encode({ ...(before ?? newUtf8File('')), text: after }));
  const planned = new Map(changes.map((change) => [toGitPath(change), toBytes(change)]));
  const committed = loadCommitContents(repository, clone.head, { planned }).packages;
  const missingManifests = packagesInRelease(committed, facts).flatMap((pkg) => {
    const name = packageName(pkg);
    return name === undefined || repository.loadPackageNames().has(name) ? [] : (pkg.files.manifest ?? []);
  });
  const changeByPath = new Map(changes.map((change) => [realPath(change.path), change]));
  const findings = findGateFindings(committed, facts).map((finding) => {
    const change = changeByPath.get(realPath(finding.file));
    return change ? { ...finding, line: lineBeforeChange(change, finding.line) } : finding;
  });
  return { newCommit: { changes, paths: changes.map(toGitPath), created, editedPaths, missingManifests }, findings };
}
