import type { OutsideFacts } from '../check/facts';
import type { Finding, QuotedFinding } from '../check/finding';
import { fixText } from '../check/fix';
import { checkPackage, type CheckedPackage } from '../check/load/findings';
import { findNeighbours } from '../check/load/neighbours';
import { findStaleVersions, makeReaderAtBase } from '../check/load/stale-versions';
import { newFindings } from '../check/new-findings';
import { publicFinding, type DetailedFinding } from '../check/run';
import { makeConfigLoader } from '../config/load';
import { applyChanges, changesText, requireOwnFile, toRewrites } from '../host/changes';
import { isLinkOutOf } from '../host/paths';
import { readFile, STDIN } from '../host/read';
import type { Reporter } from '../host/reporter';
import type { Rewrite } from '../text/diff';
import type { FileChange } from '../text/edit';
import type { Decoded } from '../text/encoding';
import { InputError, RunError, unlessError } from '../text/errors';
import { loadPackagesAtBase } from '../workspace/base-revision';
import { findWorkspace, type PackageFiles } from '../workspace/find-packages';
import { loadPackage, parseChangelogFile, type ChangelogFile } from '../workspace/package';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface CheckCommandOptions extends CommandOptions {
  paths?: string[];
  config?: string;
  since?: string;
  requireEntry?: boolean;
  strict?: boolean;
  fix?: boolean;
  dryRun?: boolean;
  /** A file that a link takes out of this folder is not read. */
  confineTo?: string;
}

export interface CheckResult extends CommandResult {
  findings: QuotedFinding[];
  changelogs: number;
  /** What `fix` changed or, in a dry run, would change. */
  fixed: Rewrite[];
  /** With `since`: the packages in which a file changed. */
  changed: PackageFiles[];
}

function requireConfined({ confineTo }: CheckCommandOptions, file: string): void {
  if (confineTo !== undefined && isLinkOutOf(confineTo, file))
    throw new InputError('this is a link out of the repository, so it is not read. Commit the file itself.', { file });
}

function readerFor(options: CheckCommandOptions): (path: string) => Decoded {
  return (path) => (requireConfined(options, path), readFile(path));
}

function findPackages(options: CheckCommandOptions, reporter: Reporter): CheckedPackage[] {
  const { paths = ['.'] } = options;
  const read = readerFor(options);
  const found = paths.flatMap((path) => reporter.attempt(() => findWorkspace(path, reporter.error).packages) ?? []);
  reporter.progress({ packages: found.length });
  const configOf = makeConfigLoader(options.config, (file) => requireConfined(options, file));
  return [...new Map(found.map((files) => [files.changelog ?? files.manifest, files])).values()].flatMap((files) => {
    const config = configOf(files);
    return config.ignored ? [] : [{ ...loadPackage(files, read), settings: config.settings, config }];
  });
}

function outsideFactsOf(
  packages: CheckedPackage[],
  stale: ReturnType<typeof findStaleVersions>,
): (files: PackageFiles) => OutsideFacts {
  const neighbours = findNeighbours(packages);
  return (files) => ({ ...neighbours.get(files), staleVersions: stale.get(files) });
}

/** Mends a changelog, and returns the change if there is one and it could be made. */
function fixFile(
  { path, decoded }: ChangelogFile,
  { settings, manifest }: CheckedPackage,
  dryRun: boolean,
  reporter: Reporter,
): FileChange | undefined {
  const fix = {
    path,
    before: decoded,
    after: fixText(decoded.text, settings, { manifest: unlessError(manifest)?.manifest }),
  };
  if (!changesText(fix)) return undefined;
  return reporter.attempt(() => {
    if (path !== STDIN) requireOwnFile(path);
    if (!dryRun) applyChanges([fix]);
    return fix;
  });
}

/** Above this many packages, the texts that findings keep alive are worth the copying. */
const DETACH_ABOVE = 500;

/** With `detach`, it holds no slice of its file's text. A slice would keep all of that text in memory. */
function resultOf(finding: DetailedFinding, detach: boolean): QuotedFinding {
  const copy = (text: string): string => (!detach || text.length > 1000 ? text : Buffer.from(text).toString());
  return Object.assign(publicFinding(finding), { source: copy(finding.source), message: copy(finding.message) });
}

function requireSensible({ paths, fix, dryRun, requireEntry, since }: CheckCommandOptions): void {
  if (dryRun && !fix) throw new RunError('--dry-run shows what --fix would do. Add --fix.');
  if (requireEntry && since === undefined)
    throw new RunError('--require-entry needs a revision to compare with. Add --since REF.');
  if (fix && !dryRun && paths?.includes('-'))
    throw new RunError('--fix cannot rewrite standard input. Name a file, or add --dry-run to see the diff.');
}

export function failsCheck(findings: Finding[], strict = false): boolean {
  return findings.some(({ severity }) => severity === 'error' || (strict && severity === 'warning'));
}

function checkAll(options: CheckCommandOptions, reporter: Reporter): Omit<CheckResult, keyof CommandResult> {
  requireSensible(options);
  const { confineTo, since, dryRun = false } = options;
  const all = findPackages(options, reporter);
  const names = all
    .filter(({ files }) => confineTo === undefined || !isLinkOutOf(confineTo, files.folder))
    .map(({ files, manifest }) => [files, unlessError(manifest)?.manifest.name] as const);
  const { history, foreign } = since === undefined ? {} : loadPackagesAtBase(since, new Map(names));
  const packages = all.filter(({ files }) => !foreign?.has(files));
  const read = readerFor(options);
  const stale = findStaleVersions(packages, read);
  const outside = outsideFactsOf(packages, stale);
  const asBefore = (own: CheckedPackage): CheckedPackage => ({
    ...own,
    manifest: history?.get(own.files)?.before.manifest,
  });
  // Only a version that is stale now has to be looked up in the earlier revision.
  const staleBefore = packages.filter(({ files }) => stale.has(files)).map(asBefore);
  const outsideBefore =
    since === undefined
      ? undefined
      : outsideFactsOf(packages.map(asBefore), findStaleVersions(staleBefore, makeReaderAtBase(since, read)));

  const result: ReturnType<typeof checkAll> = { findings: [], changelogs: 0, fixed: [], changed: [] };
  for (const own of packages) {
    const { files } = own;
    let changelog = own.readChangelog();
    for (const refusal of [own.manifest, changelog]) if (refusal instanceof RunError) reporter.error(refusal);
    if (changelog) result.changelogs++;

    const file = unlessError(changelog);
    const fix = options.fix && file ? fixFile(file, own, dryRun, reporter) : undefined;
    if (fix && file) {
      result.fixed.push(...toRewrites([fix]));
      changelog = parseChangelogFile(file.path, { ...file.decoded, text: fix.after });
    }

    const base = history?.get(files);
    if (base?.changelogChanged || base?.othersChanged) result.changed.push(files);
    const before = base && checkPackage(asBefore(own), base.before.readChangelog(), outsideBefore?.(files));
    const change = base && { before: before?.layout, needsEntry: !!options.requireEntry && base.othersChanged };
    const current = checkPackage(own, changelog, outside(files), change);
    for (const finding of before ? newFindings(current, before) : current.findings)
      result.findings.push(resultOf(finding, packages.length > DETACH_ABOVE));
  }
  if (failsCheck(result.findings, options.strict)) reporter.fail(1);
  return result;
}

export function check(cwd: string, options: CheckCommandOptions = {}): Promise<CheckResult> {
  return runCommand(cwd, options, (reporter) => checkAll(options, reporter));
}
