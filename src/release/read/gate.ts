/** The gate that every route passes before a tag: `verify`, on the commit that gets the tag, read from git's objects. */
import type { QuotedFinding } from '../../check/finding';
import type { Repository } from '../../history/load/repository';
import { realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import type { FileChange } from '../../text/edit';
import { encode, newUtf8File } from '../../text/encoding';
import { inFile, InputError, unlessError } from '../../text/errors';
import { plural, splitLines } from '../../text/strings';
import type { ReleaseScope } from '../plan';
import { findFaultsInNewSection } from '../stamp';
import { packageName, packagesUnderTag } from '../tag-scope';
import { TEXT_LEFT_OUT_RULES, verify, type CommittedPackage } from '../verify';
import { loadCommitContents, type CommitContents } from './committed-packages';

export interface GateRequest {
  version: string;
  /** It is `undefined` for a pull request whose tag cannot be told yet. */
  tag: string | undefined;
  scope: ReleaseScope;
}

/** The packages of a commit that have to be at the release's version. */
export function packagesInRelease({ packages }: CommitContents, { tag, scope }: GateRequest): CommittedPackage[] {
  const underTag = scope.isWhole ? packages : ((tag === undefined ? undefined : packagesUnderTag(tag, packages)) ?? []);
  const isReleased = (pkg: CommittedPackage): boolean => scope.packageNames.includes(packageName(pkg) ?? '');
  const judged = packages.filter((pkg) => !pkg.ignored && (isReleased(pkg) || underTag.includes(pkg)));
  return judged.length > 0 ? judged : packages.filter(isReleased);
}

/** What `rep132 verify` would say of the tag. */
export function verifyCommit(contents: CommitContents, request: GateRequest): QuotedFinding[] {
  const packages = packagesInRelease(contents, request);
  const otherPackages = contents.packages.filter((pkg) => !packages.includes(pkg));
  return verify({ tag: request.tag ?? request.version, packages, otherPackages });
}

/** What `verify` finds, and the faults in the sections about to be released. Those are errors, since they can still be fixed. */
export function findGateFindings(contents: CommitContents, request: GateRequest): QuotedFinding[] {
  const findings = verifyCommit(contents, request);
  const isKnown = ({ file, line, rule }: QuotedFinding): boolean =>
    findings.some(
      (each) => each.severity === 'error' && each.file === file && each.line === line && each.rule === rule,
    );
  const sectionFaults = packagesInRelease(contents, request).flatMap(({ changelog, settings, ignored }) => {
    const file = unlessError(changelog);
    return file && !ignored ? findFaultsInNewSection(file, request.version, settings) : [];
  });
  const newFaults = sectionFaults.filter((fault) => !isKnown(fault));
  return [...findings, ...newFaults.map((fault): QuotedFinding => ({ ...fault, severity: 'error' }))];
}

export function isError({ severity }: QuotedFinding): boolean {
  return severity === 'error';
}

export function findingToError({ message, rule, file, line }: QuotedFinding): InputError {
  return new InputError(`${message} [${rule}]`, { file, line });
}

/** Reports all of `errors`, so that the user can fix them in one go, and then stops. */
export function stopForErrors(errors: InputError[], reporter: Reporter, advice = ''): void {
  if (errors.length === 0) return;
  errors.forEach(reporter.error);
  throw new InputError(`nothing was released, because of ${plural(errors.length, 'error')} above.${advice}`);
}

/** The line in the user's file for a line of its planned text. A release edits near the top, so lines below the edit move together. */
function lineBeforeChange({ before, after }: FileChange, line: number): number {
  const [oldLines, newLines] = [splitLines(before?.text ?? ''), splitLines(after)];
  const shift = newLines.length - oldLines.length;
  const isBelowEdit = newLines.slice(line - 1).every((text, index) => text === oldLines[line - 1 + index - shift]);
  return isBelowEdit ? line - shift : line;
}

/** A package that the commit has and the release does not would stay at the old version. */
function findPackagesNotInWorkTree(
  contents: CommitContents,
  request: GateRequest,
  repository: Repository,
): CommittedPackage[] {
  const namesInWorkTree = repository.loadPackageNames();
  return packagesInRelease(contents, request).filter((pkg) => {
    const name = packageName(pkg);
    return name !== undefined && !namesInWorkTree.has(name);
  });
}

/**
 * Runs the gate on the commit that `changes` would make on top of `head`, so that a release stops before it writes.
 * It also warns of text that bloom would leave out.
 */
export function findErrorsInPlan(
  repository: Repository,
  head: string,
  changes: FileChange[],
  request: GateRequest,
  reporter: Reporter,
): InputError[] {
  const planned = new Map(
    changes.map(({ path, before, after }) => [
      repository.toGitPath(path),
      inFile(path, () => encode({ ...(before ?? newUtf8File('')), text: after })),
    ]),
  );
  const contents = loadCommitContents(repository, head, { planned });
  const missing = findPackagesNotInWorkTree(contents, request, repository);
  if (missing.length > 0) {
    const message = `the commit has this package, but it is missing or ignored in your files, so it would not get ${request.version}. In a sparse checkout, run "git sparse-checkout disable". Otherwise commit or undo what removed it.`;
    return missing.map(({ files }) => new InputError(message, { file: files.manifest }));
  }
  const changeByPath = new Map(changes.map((change) => [realPath(change.path), change]));
  const findings = findGateFindings(contents, request).map((finding) => {
    const change = changeByPath.get(realPath(finding.file));
    return change ? { ...finding, line: lineBeforeChange(change, finding.line) } : finding;
  });
  for (const { file, line, message, rule } of findings.filter((finding) => !isError(finding)))
    if (TEXT_LEFT_OUT_RULES.includes(rule)) reporter.warn(file, { message: `${message} [${rule}]`, line });
  return findings.filter(isError).map(findingToError);
}
