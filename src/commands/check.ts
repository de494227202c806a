import type { OutsideFacts, StaleVersion } from '../check/facts';
import type { Finding, QuotedFinding } from '../check/finding';
import { fixText } from '../check/fix';
import { checkPackage, type CheckedPackage } from '../check/load/findings';
import { findNeighbours } from '../check/load/neighbours';
import { findStaleVersions, makeReaderAtBase } from '../check/load/stale-versions';
import { newFindings } from '../check/new-findings';
import { toPublicFinding, type DetailedFinding } from '../check/run';
import { makeConfigLoader, type PackageConfig } from '../config/load';
import { applyChanges, changesText, requireOwnFile, toRewrites } from '../host/changes';
import { isLinkOutOf } from '../host/paths';
import { readFile, STDIN } from '../host/read';
import type { Reporter } from '../host/reporter';
import type { Rewrite } from '../text/diff';
import type { FileChange } from '../text/edit';
import type { Decoded } from '../text/encoding';
import { InputError, RunError, unlessError } from '../text/errors';
import { loadPackagesAtBase, type PackagesAtBase } from '../workspace/base-revision';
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
  /** A file is not read if a symbolic link leads from it to a place outside this folder. */
  confineTo?: string;
}

/** The options that the pre-commit hook and the Action can give too. */
interface InternalCheckOptions extends CheckCommandOptions {
  allowsStamp?: boolean;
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

function makeConfinedReader(options: CheckCommandOptions): (path: string) => Decoded {
  return (path) => {
    requireConfined(options, path);
    return readFile(path);
  };
}

type ConfiguredPackage = CheckedPackage & { config: PackageConfig };

/** Loads each package below the given paths once, except those that the config ignores. */
function loadPackagesToCheck(options: InternalCheckOptions, reporter: Reporter): ConfiguredPackage[] {
  const { paths = ['.'], allowsStamp } = options;
  const read = makeConfinedReader(options);
  const found = paths.flatMap((path) => reporter.attempt(() => findWorkspace(path, reporter.error).packages) ?? []);
  reporter.progress({ packages: found.length });
  const loadConfig = makeConfigLoader(options.config, (file) => requireConfined(options, file));
  const distinct = new Map(found.map((files) => [files.changelog ?? files.manifest, files]));
  return [...distinct.values()].flatMap((files) => {
    const config = loadConfig(files);
    return config.ignored ? [] : [{ ...loadPackage(files, read), settings: config.settings, config, allowsStamp }];
  });
}

/** Loads the packages as they were at `--since`. Returns `undefined` without that option. */
function loadBase(packages: CheckedPackage[], { since, confineTo }: CheckCommandOptions): PackagesAtBase | undefined {
  if (since === undefined) return undefined;
  const names = packages
    .filter(({ files }) => confineTo === undefined || !isLinkOutOf(confineTo, files.folder))
    .map(({ files, manifest }) => [files, unlessError(manifest)?.manifest.name] as const);
  return loadPackagesAtBase(since, new Map(names));
}

/** The package with the manifest that it had at `--since`. It keeps today's paths and config. */
function withManifestAtBase(pkg: CheckedPackage, base: PackagesAtBase | undefined): CheckedPackage {
  return { ...pkg, manifest: base?.history.get(pkg.files)?.before.manifest };
}

type OutsideFactsLookup = (files: PackageFiles) => OutsideFacts;

function findOutsideFacts(packages: CheckedPackage[], stale: Map<PackageFiles, StaleVersion[]>): OutsideFactsLookup {
  const neighbours = findNeighbours(packages);
  return (files) => ({ ...neighbours.get(files), staleVersions: stale.get(files) });
}

/** All that is loaded before the first changelog is read. Changelogs are read one at a time, to save memory. */
interface CheckInput {
  packages: ConfiguredPackage[];
  outsideFacts: OutsideFactsLookup;
  /** Only with `--since`. */
  base?: PackagesAtBase;
  outsideFactsAtBase?: OutsideFactsLookup;
}

function loadInput(options: InternalCheckOptions, reporter: Reporter): CheckInput {
  const allPackages = loadPackagesToCheck(options, reporter);
  const base = loadBase(allPackages, options);
  const packages = allPackages.filter(({ files }) => !base?.foreign.has(files));
  const read = makeConfinedReader(options);
  const stale = findStaleVersions(packages, read);
  const outsideFacts = findOutsideFacts(packages, stale);
  if (options.since === undefined) return { packages, outsideFacts };

  const packagesAtBase = packages.map((pkg) => withManifestAtBase(pkg, base));
  // Only a version that is stale now has to be looked up in the earlier revision.
  const staleNow = packagesAtBase.filter(({ files }) => stale.has(files));
  const staleAtBase = findStaleVersions(staleNow, makeReaderAtBase(options.since, read));
  return { packages, outsideFacts, base, outsideFactsAtBase: findOutsideFacts(packagesAtBase, staleAtBase) };
}

/** Fixes a changelog. Returns `undefined` if there is nothing to fix, or if the file cannot be written. */
function fixFile(
  { path, decoded }: ChangelogFile,
  { settings, manifest }: CheckedPackage,
  dryRun: boolean,
  reporter: Reporter,
): FileChange | undefined {
  const after = fixText(decoded.text, settings, { manifest: unlessError(manifest)?.manifest });
  const change = { path, before: decoded, after };
  if (!changesText(change)) return undefined;
  return reporter.attempt(() => {
    if (path !== STDIN) requireOwnFile(path);
    if (!dryRun) applyChanges([change]);
    return change;
  });
}

type ChangelogOrError = ReturnType<CheckedPackage['readChangelog']>;

/** Reads the changelog of a package. With `--fix` it also fixes it, and returns the fixed changelog. */
function readAndFixChangelog(
  pkg: CheckedPackage,
  { fix, dryRun = false }: CheckCommandOptions,
  reporter: Reporter,
): { changelog: ChangelogOrError; change?: FileChange } {
  const changelog = pkg.readChangelog();
  // An InputError is not reported here, because it becomes a finding.
  for (const loaded of [pkg.manifest, changelog]) if (loaded instanceof RunError) reporter.error(loaded);
  const file = unlessError(changelog);
  if (!fix || !file) return { changelog };
  const change = fixFile(file, pkg, dryRun, reporter);
  if (!change) return { changelog };
  return { changelog: parseChangelogFile(file.path, { ...file.decoded, text: change.after }), change };
}

/** The findings of one package. With `--since`, only those that the earlier revision did not have. */
function findPackageFindings(
  pkg: CheckedPackage,
  changelog: ChangelogOrError,
  { base, outsideFacts, outsideFactsAtBase }: CheckInput,
  requiredEntries: Map<PackageFiles, boolean> | undefined,
): DetailedFinding[] {
  const { files } = pkg;
  const atBase = base?.history.get(files);
  if (!atBase) return checkPackage(pkg, changelog, outsideFacts(files)).findings;
  const before = checkPackage(
    withManifestAtBase(pkg, base),
    atBase.before.readChangelog(),
    outsideFactsAtBase?.(files),
  );
  const needsEntry = !!requiredEntries && (requiredEntries.get(files) ?? atBase.othersChanged);
  const change = { before: before.layout, needsEntry };
  return newFindings(checkPackage(pkg, changelog, outsideFacts(files), change), before);
}

/**
 * V8 keeps the whole text of a file in memory as long as a finding holds a slice of it. With more packages than this,
 * the memory saved is worth the time that it takes to copy the slices.
 */
const COPY_STRINGS_ABOVE_PACKAGES = 500;

function toQuotedFinding(finding: DetailedFinding, copyStrings: boolean): QuotedFinding {
  const copy = (text: string): string => (copyStrings && text.length <= 1000 ? Buffer.from(text).toString() : text);
  return Object.assign(toPublicFinding(finding), { source: copy(finding.source), message: copy(finding.message) });
}

function requireCompatibleOptions({ paths, fix, dryRun, requireEntry, since }: CheckCommandOptions): void {
  if (dryRun && !fix) throw new RunError('--dry-run shows what --fix would do. Add --fix.');
  if (requireEntry && since === undefined)
    throw new RunError('--require-entry needs a revision to compare with. Add --since REF.');
  if (fix && !dryRun && paths?.includes('-'))
    throw new RunError('--fix cannot rewrite standard input. Name a file, or add --dry-run to see the diff.');
}

export function failsCheck(findings: Finding[], strict = false): boolean {
  return findings.some(({ severity }) => severity === 'error' || (strict && severity === 'warning'));
}

/** The ledger is loaded only for this option, so that any other check starts quickly. */
async function findRequiredEntries({ packages }: CheckInput, since: string): Promise<Map<PackageFiles, boolean>> {
  const { readRequiredEntries } = await import('./required-entries');
  return readRequiredEntries(new Map(packages.map(({ files, config }) => [files, config])), since);
}

type Checked = Omit<CheckResult, keyof CommandResult>;

async function checkAll(options: InternalCheckOptions, reporter: Reporter): Promise<Checked> {
  requireCompatibleOptions(options);
  const input = loadInput(options, reporter);
  const { requireEntry, since } = options;
  const requiredEntries = requireEntry && since !== undefined ? await findRequiredEntries(input, since) : undefined;
  const copyStrings = input.packages.length > COPY_STRINGS_ABOVE_PACKAGES;
  const result: Checked = { findings: [], changelogs: 0, fixed: [], changed: [] };
  for (const pkg of input.packages) {
    const { changelog, change } = readAndFixChangelog(pkg, options, reporter);
    if (changelog) result.changelogs++;
    if (change) result.fixed.push(...toRewrites([change]));

    const atBase = input.base?.history.get(pkg.files);
    if (atBase?.changelogChanged || atBase?.othersChanged) result.changed.push(pkg.files);
    for (const finding of findPackageFindings(pkg, changelog, input, requiredEntries))
      result.findings.push(toQuotedFinding(finding, copyStrings));
  }
  if (failsCheck(result.findings, options.strict)) reporter.fail(1);
  return result;
}

/** `check` for the pre-commit hook and the Action. A section that `rep132 tag` has just stamped is only a warning. */
export function checkAllowingStamp(cwd: string, options: CheckCommandOptions): Promise<CheckResult> {
  return runCommand(cwd, options, (reporter) => checkAll({ ...options, allowsStamp: true }, reporter));
}

export function check(cwd: string, options: CheckCommandOptions = {}): Promise<CheckResult> {
  return runCommand(cwd, options, (reporter) => checkAll(options, reporter));
}
