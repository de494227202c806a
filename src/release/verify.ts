/** The check that stands before every tag. It takes the packages of one commit as data, and says what bloom would make of them. */
import { partToContent } from '../changelog/content';
import { compareVersions, versionKey } from '../changelog/version';
import type { StaleVersion } from '../check/facts';
import type { QuotedFinding, RuleSettings, Severity } from '../check/finding';
import { RULES } from '../check/registry';
import type { Rule } from '../check/rule';
import { checkLayout, checkManifest, reportUnreadableFile } from '../check/run';
import { countEntries } from '../draft/pending';
import type { Commit } from '../git/log';
import { describeCommit } from '../history/messages';
import { findReleaseFaults, type NamedFiles } from '../manifest/release-faults';
import { DOUBLE_RULE } from '../rst/titles';
import { getOrCreate, mostCommon } from '../text/collections';
import { unlessError, UserError } from '../text/errors';
import { lineAt, nameFirstFew, quote, splitLines } from '../text/strings';
import type { PackageFiles } from '../workspace/find-packages';
import type { ChangelogFile, ManifestFile } from '../workspace/package';
import { collectBloomSections, type BloomSection } from './bloom-sections';
import { findReleaseSection } from './stamp';

/** A package as a commit holds it. A file that cannot be read has the error in its place. */
export interface CommittedPackage {
  files: PackageFiles;
  manifest: ManifestFile | UserError;
  changelog: ChangelogFile | UserError | undefined;
  /** From its config: the severities of rules, whether `ignore` matches it, and `release.tag`. */
  settings: RuleSettings;
  ignored: boolean;
  tagForm: string | undefined;
  staleVersions: StaleVersion[];
  namedFiles: NamedFiles;
  /** `git archive` has the package.xml, but leaves out the changelog. */
  isChangelogNotExported: boolean;
}

export interface Candidate {
  /** The name of the tag. Without one, the packages only have to agree with each other. */
  tag: string | undefined;
  /** The packages that the tag releases. */
  packages: CommittedPackage[];
  /** Further packages of the commit. bloom reads each package.xml, so only those files are judged. */
  otherPackages: CommittedPackage[];
  /** For each commit that no section lists: the packages whose sections lack it. */
  unlistedCommits?: Map<Commit, CommittedPackage[]>;
  /** The sections had markers of `generate` until they were stamped. */
  hadMarkers?: boolean;
}

/** These are errors whatever the config or a comment says, since bloom reads neither. */
const BLOOM_FAILS_ON = RULES.filter(
  ({ id, crashesBloom }) => crashesBloom || ['version-ahead', 'manifest-invalid', 'package-duplicate'].includes(id),
);
const AS_ERRORS: RuleSettings = Object.fromEntries(BLOOM_FAILS_ON.map(({ id }) => [id, 'error']));

/** With any of these in a heading, bloom does not see the section. */
const DATE_RULES = ['date-missing', 'date-unreadable', 'date-impossible'];

function rulesWithIds(ids: string[]): Rule[] {
  return RULES.filter(({ id }) => ids.includes(id));
}

function findingAt(
  { path, decoded }: ManifestFile | ChangelogFile,
  line: number,
  rule: string,
  severity: Severity,
  message: string,
): QuotedFinding {
  const source = splitLines(decoded.text)[line - 1] ?? '';
  const column = Math.max(source.search(/\S/), 0) + 1;
  const endColumn = Math.max(source.trimEnd().length, column) + 1;
  return { file: path, line, column, endColumn, rule, severity, message, fixable: false, source };
}

function errorAtVersion(file: ManifestFile, rule: string, message: string): QuotedFinding {
  return findingAt(file, lineAt(file.text, file.version.start), rule, 'error', message);
}

/** Whether a tag's name has this version, and not only as a part of a longer number. */
export function tagHasVersion(tag: string, version: string): boolean {
  return (tag.match(/\d+(?:\.\d+)+/g) ?? []).some((number) => versionKey(number) === versionKey(version));
}

/** The version that a candidate is a release of: the one in its tag if a package has that, or else the one that most have. */
export function releasedVersion({ tag = '', packages }: Pick<Candidate, 'tag' | 'packages'>): string | undefined {
  const versions = packages.flatMap(({ manifest }) => unlessError(manifest)?.manifest.version ?? []);
  return versions.find((version) => tagHasVersion(tag, version)) ?? mostCommon(versions);
}

function checkVersionsAgree(candidate: Candidate): QuotedFinding[] {
  const { tag } = candidate;
  const version = releasedVersion(candidate);
  const manifests = candidate.packages.flatMap(({ manifest }) => unlessError(manifest) ?? []);
  const reference = manifests.find(({ manifest }) => manifest.version === version);
  if (!reference || version === undefined) return [];

  const findings = manifests
    .filter(({ manifest }) => manifest.version !== version)
    .map((file) =>
      errorAtVersion(
        file,
        'version-mismatch',
        `This package is at ${file.manifest.version} but ${quote(reference.manifest.name)} is at ${version}, and bloom refuses a tag with two versions. Give it the same version. If bloom should skip it, put it under "ignore" in .rep132.json.`,
      ),
    );
  if (tag === undefined || tagHasVersion(tag, version)) return findings;
  const message = `The tag is ${tag}, but this package is at ${version}. Tag a commit whose package.xml has the tag's version.`;
  return [errorAtVersion(reference, 'tag-version-mismatch', message), ...findings];
}

/** What makes bloom refuse a package.xml. `firstWithName` has the path of the first package of each name so far. */
function checkManifestForBloom(
  { files, manifest, changelog }: CommittedPackage,
  firstWithName: Map<string, string>,
): QuotedFinding[] {
  if (manifest instanceof UserError) return reportUnreadableFile(files.manifest ?? '', manifest, undefined);
  const { name } = manifest.manifest;
  const first = getOrCreate(firstWithName, name, () => manifest.path);
  const facts = { ...manifest, hasChangelog: !!changelog, duplicatePath: first === manifest.path ? undefined : first };
  const findings: QuotedFinding[] = checkManifest(manifest.path, facts, { rules: BLOOM_FAILS_ON, settings: AS_ERRORS });
  if (name === name.toLowerCase()) return findings;
  const message = `bloom refuses a package name with capital letters. Rename it to ${quote(name.toLowerCase())}.`;
  return [
    ...findings,
    findingAt(manifest, lineAt(manifest.text, manifest.name.start), 'package-name', 'error', message),
  ];
}

function checkFilesForBloom({
  manifest,
  changelog,
  namedFiles,
  isChangelogNotExported,
}: CommittedPackage): QuotedFinding[] {
  if (manifest instanceof UserError) return [];
  const findings = findReleaseFaults(manifest, namedFiles).map(({ element, rule, severity, message }) =>
    findingAt(manifest, lineAt(manifest.text, element.start), rule, severity, message),
  );
  const file = isChangelogNotExported && unlessError(changelog);
  const message =
    'bloom reads "git archive" of the tag, and export-ignore keeps this file out of that, so no entry is shipped. Add the line "CHANGELOG.rst -export-ignore" at the end of .gitattributes.';
  return file ? [...findings, findingAt(file, 1, 'changelog-not-exported', 'warning', message)] : findings;
}

/** The rules of `check` that stand for a failure of bloom also report some cases that bloom gets past. */
function isHarmlessToBloom(
  { rule, line, message, source }: QuotedFinding,
  sections: BloomSection[],
  { fileNames = [] }: PackageFiles,
): boolean {
  const section = sections.find((each) => each.line === line);
  switch (rule) {
    case 'version-ahead':
      return !section;
    case 'version-duplicate':
      return sections.filter(({ version }) => section && compareVersions(version, section.version) === 0).length < 2;
    case 'rst-malformed-title':
      return message.startsWith(DOUBLE_RULE);
    case 'rst-file-inclusion':
      return fileNames.includes(/include::\s+(?:\.\/)?(.*\S)/.exec(source)?.[1] ?? '');
    default:
      return false;
  }
}

/** The warnings that take the place of an error which is harmless to bloom, by its rule. */
const WARNINGS_IF_HARMLESS: Record<string, string> = {
  'version-ahead':
    'This section is newer than package.xml. bloom does not read it as a release, and leaves out its entries. Move them if their changes are in this release.',
  'rst-file-inclusion':
    'bloom reads the included file too, but rep132 does not, so that file is not checked. Put its text in place of this line.',
};

/** The newer sections that only bloom takes for releases, such as "1.1.0 (2024)". */
function checkLooselyDatedSections(
  changelog: ChangelogFile,
  sections: BloomSection[],
  current: string,
): QuotedFinding[] {
  const releaseLines = new Set(changelog.layout.releases.map(({ title }) => title.textLine));
  return sections
    .filter(({ version, line }) => !releaseLines.has(line) && compareVersions(version, current) > 0)
    .map(({ version, line }) => {
      const message = `${version} is newer than ${current} in package.xml, and bloom reads a date in this heading, so the deb would get the wrong version. If it is released, raise the version in package.xml; if not, move its text to the pending section.`;
      return findingAt(changelog, line, 'version-ahead', 'error', message);
    });
}

function checkChangelogForBloom({ files, manifest, changelog }: CommittedPackage): QuotedFinding[] {
  if (changelog === undefined) return [];
  if (changelog instanceof UserError) return reportUnreadableFile(files.changelog ?? '', changelog, undefined);
  const facts = { manifest: unlessError(manifest)?.manifest, decoded: changelog.decoded, now: Infinity };
  const selection = { rules: BLOOM_FAILS_ON, settings: AS_ERRORS, ignoreDisableComments: true };
  const sections = collectBloomSections(changelog.layout, changelog.decoded.bom);
  const findings = checkLayout(changelog.path, changelog.layout, facts, selection).flatMap(
    (finding): QuotedFinding[] => {
      if (!isHarmlessToBloom(finding, sections, files)) return [finding];
      const message = WARNINGS_IF_HARMLESS[finding.rule];
      return message === undefined ? [] : [{ ...finding, severity: 'warning', message }];
    },
  );
  if (!facts.manifest) return findings;
  return [...findings, ...checkLooselyDatedSections(changelog, sections, facts.manifest.version)];
}

/** The warnings for a package whose Debian changelog would lack its entries. */
function checkSectionIsThere({ manifest, changelog, settings }: CommittedPackage): QuotedFinding[] {
  if (manifest instanceof UserError || changelog instanceof UserError) return [];
  if (!changelog) {
    const selection = { rules: rulesWithIds(['changelog-missing']), settings };
    return checkManifest(manifest.path, { ...manifest, hasChangelog: false }, selection);
  }
  const { path, layout } = changelog;
  const heading = findReleaseSection(layout, manifest.manifest.version)?.title;
  const selection = { rules: rulesWithIds(['version-missing', ...DATE_RULES]), settings };
  const ofThisVersion = checkLayout(path, layout, { manifest: manifest.manifest, now: Infinity }, selection).filter(
    ({ rule, line }) => !DATE_RULES.includes(rule) || line === heading?.textLine,
  );
  const message = `These entries are not in the section of ${manifest.manifest.version}, so bloom leaves them out. Move them there if their changes are in this release.`;
  const leftPending = layout.pending
    .filter((section) => countEntries(partToContent(section)) > 0)
    .map(({ title }) => findingAt(changelog, title.textLine, 'pending-in-tag', 'warning', message));
  return [...ofThisVersion, ...(settings['pending-in-tag'] === 'off' ? [] : leftPending)];
}

export const TEXT_LEFT_OUT_RULES = ['section-skipped', 'heading-near-miss', 'text-dropped'];

/** Reports the text above the previous release that bloom leaves out, such as a note or a section "Next release". */
function checkTextLeftOut({ manifest, changelog, settings }: CommittedPackage): QuotedFinding[] {
  if (manifest instanceof UserError || !changelog || changelog instanceof UserError) return [];
  const { path, layout } = changelog;
  // The heading of an earlier release can be wrong too, but this release cannot mend what has shipped.
  const previous = layout.sections.find(({ heading, text }) => {
    const isRelease = heading.kind === 'release' || heading.kind === 'nearMiss';
    const [version] = (isRelease && /\d+\.\d+\.\d+/.exec(text)) || [];
    return version !== undefined && compareVersions(version, manifest.manifest.version) < 0;
  });
  const selection = { rules: rulesWithIds(TEXT_LEFT_OUT_RULES), settings };
  return checkLayout(path, layout, { now: Infinity }, selection).filter(
    ({ line }) => line < (previous?.title.line ?? Infinity),
  );
}

/** Reports the files, such as setup.py, whose version is not that of package.xml. */
function checkVersionFiles(
  { manifest, changelog, staleVersions, settings }: CommittedPackage,
  siblings: Map<string, ManifestFile>,
): QuotedFinding[] {
  // `checkManifestForBloom` reports a package.xml that cannot be read.
  if (manifest instanceof UserError) return [];
  const facts = { ...manifest, hasChangelog: !!changelog, staleVersions, siblings };
  return checkManifest(manifest.path, facts, { rules: rulesWithIds(['version-file-mismatch']), settings });
}

/**
 * Each commit is reported once, at the section of the first package that lacks it. Most such commits were reworded or
 * left out on purpose. Only the markers of `generate` show which of them nobody has seen.
 */
function reportUnlistedCommit(commit: Commit, lacking: CommittedPackage[], hadMarkers: boolean): QuotedFinding[] {
  const packages = lacking.filter(({ changelog, settings }) => changelog && settings['commit-unlisted'] !== 'off');
  const manifests = packages.flatMap(({ manifest }) => unlessError(manifest) ?? []);
  const [manifest, changelog] = [manifests[0], unlessError(packages[0]?.changelog)];
  const severity = packages[0]?.settings['commit-unlisted'] ?? (hadMarkers ? 'warning' : 'info');
  if (!manifest || !changelog || severity === 'off') return [];
  const { version } = manifest.manifest;
  const names = manifests.map((file) => file.manifest.name);
  const message = `The commit ${describeCommit(commit)} changed ${nameFirstFew(names)}, and no entry of ${version} seems to cover it.`;
  const line = findReleaseSection(changelog.layout, version)?.title.textLine ?? 1;
  return [findingAt(changelog, line, 'commit-unlisted', severity, message)];
}

function isTurnedOff({ rule, severity }: QuotedFinding, { settings }: CommittedPackage): boolean {
  return severity !== 'error' && settings[rule] === 'off';
}

/** An error is what bloom would refuse, or release under a wrong number. A warning is what its users would miss. */
export function verify(candidate: Candidate): QuotedFinding[] {
  const { packages, otherPackages, unlistedCommits = [], hadMarkers = false } = candidate;
  const everyPackage = [...packages, ...otherPackages];
  const manifests = everyPackage.flatMap(({ manifest }) => unlessError(manifest) ?? []);
  const siblings = new Map(manifests.map((file) => [file.manifest.name, file]));
  const firstWithName = new Map<string, string>();

  const forBloom = [
    ...everyPackage.flatMap((pkg) => checkManifestForBloom(pkg, firstWithName)),
    ...packages.flatMap((pkg) => checkFilesForBloom(pkg).filter((finding) => !isTurnedOff(finding, pkg))),
    ...checkVersionsAgree(candidate),
    ...packages.flatMap(checkChangelogForBloom),
  ];
  const warnings = packages.flatMap((pkg) => [
    ...checkSectionIsThere(pkg),
    ...checkTextLeftOut(pkg),
    ...checkVersionFiles(pkg, siblings),
  ]);
  // `check --fix` cannot change a commit, so nothing here counts as fixable.
  return [
    ...forBloom.map((finding): QuotedFinding => ({ ...finding, fixable: false })),
    ...warnings.map((finding): QuotedFinding => ({ ...finding, severity: 'warning', fixable: false })),
    ...[...unlistedCommits].flatMap(([commit, lacking]) => reportUnlistedCommit(commit, lacking, hadMarkers)),
  ];
}
