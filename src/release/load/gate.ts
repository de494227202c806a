/** What has to hold before a version is tagged, by whichever way. */
import { posix } from 'node:path';
import { listUncommittedFiles } from '../../git/checkout';
import { resolveCommit, isAncestor } from '../../git/commits';
import type { Commit } from '../../git/log';
import { TOO_SHALLOW, type Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { markerComments } from '../../history/markers';
import { describeCommits } from '../../history/messages';
import { displayPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { duplicateNameFault, manifestFaults } from '../../manifest/refusals';
import { getOrCreate } from '../../text/collections';
import { InputError, unlessError, RunError } from '../../text/errors';
import { lineAt, plural } from '../../text/strings';
import { packagesOtherThan, type EditablePackage } from '../../workspace/editable';
import { loadPackage } from '../../workspace/package';
import { blockingFindings } from '../stamp';
import type { ReleaseSnapshot } from '../state';

/** From the root: the manifests and changelogs that a release is planned from. */
export function pathsOf(repository: Repository, packages: EditablePackage[]): string[] {
  return [
    ...new Set(
      packages.flatMap(({ manifestPath, changelogPath }) =>
        [manifestPath, changelogPath].map((path) => repository.toGitPath(path)),
      ),
    ),
  ];
}

/** Reports all that stands in the way, so that the user can mend it in one go. bloom reads each manifest that is `inTag`. */
export function requireSound(
  repository: Repository,
  packages: EditablePackage[],
  inTag: EditablePackage[],
  paths: string[],
  version: string,
  reporter: Reporter,
): void {
  const { root, loadConfig: configOf } = repository;
  const errors = packages.flatMap(({ files, layout, changelogFile, changelogPath: file }) => {
    const { settings, ignored } = configOf(files);
    const findings = layout && !ignored ? blockingFindings(file, layout, changelogFile, version, settings) : [];
    return findings.map(({ message, rule, line }) => new InputError(`${message} [${rule}]`, { file, line }));
  });
  errors.push(...manifestRefusals(inTag));
  for (const path of listUncommittedFiles(root, paths))
    errors.push(
      new InputError('this file has uncommitted changes. Commit or stash them.', {
        file: displayPath(posix.join(root, path)),
      }),
    );
  errors.forEach(reporter.error);
  if (errors.length > 0)
    throw new InputError(`nothing was released, because of ${plural(errors.length, 'error')} above.`);
}

export function requireUpToDate({ checkout: { root, head }, destination, targets }: ReleaseSnapshot): void {
  const name = destination?.ref?.replace('refs/heads/', '') ?? '';
  const tips = targets.flatMap(({ branches }) => branches.get(name) ?? []);
  if (tips.every((tip) => resolveCommit(root, tip) && isAncestor(root, tip, head))) return;
  throw new InputError(
    `the branch on "${destination?.remote}" has commits that this one lacks, so the push would be rejected. Pull, then run this again.`,
  );
}

/** Whether any pending section of the repository has a marker. If none has, the team writes by hand. */
export function usesGenerate(repository: Repository, packages: EditablePackage[]): boolean {
  const hasMarker = (layout: EditablePackage['layout']): boolean => markerComments(layout?.pending[0]).length > 0;
  return (
    packages.some(({ layout }) => hasMarker(layout)) ||
    packagesOtherThan(packages, repository.loadPackages()).some(({ files }) =>
      hasMarker(unlessError(loadPackage(files).readChangelog())?.layout),
    )
  );
}

export function hadMarkers({ ledgers }: Ledgers): boolean {
  return ledgers.some(({ marks }) => marks.through.length + marks.offered.length > 0);
}

export interface Naming {
  version: string;
  /** The release stops for them. Otherwise they are only named. */
  stops: boolean;
  /** How to get them listed. */
  advice: string;
}

/** Names the commits that go into a tag with no entry. */
export function nameUnlisted(
  commits: Commit[],
  { ledgers }: Ledgers,
  { version, stops, advice }: Naming,
  reporter: Reporter,
): void {
  if (ledgers.some(({ complete }) => !complete)) {
    if (stops) throw new RunError(`${TOO_SHALLOW} Or release with -y, unchecked for commits that have no entry.`);
    reporter.warn(undefined, {
      message: `this clone is shallow, so ${version} can have older commits with no entry than any named here.`,
    });
  }
  if (commits.length === 0) return;
  const named = `${plural(commits.length, 'commit')} with no entry:\n${describeCommits(commits)}`;
  if (stops)
    throw new InputError(
      `nothing was released, since ${version} would have ${named}\n${advice} Or go on without, with -y.`,
    );
  reporter.warn(undefined, { message: `${version} has ${named}` });
}

/** All that bloom would refuse in these manifests. Two of one name are found only if both are among `packages`. */
export function manifestRefusals(packages: EditablePackage[]): InputError[] {
  const firstOfName = new Map<string, string>();
  return packages.flatMap(({ source, manifestFile, manifestPath: file }) => {
    const first = getOrCreate(firstOfName, source.manifest.name, () => file);
    const faults = [
      ...manifestFaults(source, manifestFile),
      ...(first === file ? [] : [duplicateNameFault(source, first)]),
    ];
    return faults.map(
      ({ start, message }) =>
        new InputError(`bloom would refuse this file: ${message}`, { file, line: lineAt(source.text, start) }),
    );
  });
}
