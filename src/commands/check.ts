import { dirname, resolve } from 'node:path';
import { readLayout } from '../changelog/layout';
import type { RuleSettings } from '../check/finding';
import { fixText } from '../check/fix';
import type { SinceBase } from '../check/rule';
import { checkLayout, checkManifest, unreadable, type DetailedFinding } from '../check/run';
import { newFindings, type Revision } from '../check/since';
import { now } from '../host/clock';
import { leadsOutOf, upwardSearch } from '../host/paths';
import { readFile, readWith, STDIN } from '../host/read';
import { findWorkspace, type PackageFiles } from '../host/find-packages';
import type { Manifest } from '../manifest/model';
import { readManifest } from '../manifest/parse';
import { groupBy, mostCommon, pushAll } from '../text/collections';
import type { Decoded } from '../text/encoding';
import { InputError, orRefusal, readable, RunError } from '../text/errors';
import { applyChanges, isChange, requireOwnFile, type FileChange } from '../workspace/changes';
import { configFinder } from '../workspace/config';
import { readAtBase, type PackageTexts } from '../workspace/base-revision';
import type { Reporter } from '../host/messages';

export interface CheckOptions {
  config?: string;
  since?: string;
  requireEntry?: boolean;
  fix?: boolean;
  dryRun?: boolean;
  /** A file that a link takes out of this folder is not read. */
  confineTo?: string;
}

export interface CheckResult {
  findings: DetailedFinding[];
  changelogs: number;
  /** What `--fix` changed or, in a dry run, would change. */
  fixes: FileChange[];
  /** With `since`: the packages in which a file changed. */
  changed: PackageFiles[];
}

interface Subject {
  files: PackageFiles;
  settings: RuleSettings;
  manifest: PackageTexts['manifest'];
}

/** For each package, one of its repository that has the most common version there. */
function peersOf(subjects: Subject[]): Map<PackageFiles, Manifest | undefined> {
  const nearest = upwardSearch('.git');
  const peers = new Map<PackageFiles, Manifest | undefined>();
  if (subjects.length < 2) return peers;
  for (const group of groupBy(
    subjects,
    ({ files }) => nearest(files.folder) ?? dirname(resolve(files.folder)),
  ).values()) {
    const manifests = group.flatMap(({ manifest }) => readable(manifest)?.manifest ?? []);
    const version = mostCommon(manifests.map((manifest) => manifest.version));
    const peer = manifests.find((manifest) => manifest.version === version);
    for (const { files } of group) peers.set(files, peer);
  }
  return peers;
}

function checkPackage(
  { files, settings, manifest }: Subject,
  changelog: PackageTexts['changelog'],
  peer?: Manifest,
  change?: SinceBase,
): Revision {
  const [source, decoded] = [readable(manifest), readable(changelog)];
  const layout = decoded && readLayout(decoded.text);
  const facts = { manifest: source?.manifest, strayLine: decoded?.strayLine, change, now: now() };
  const findings = [
    layout ? checkLayout(files.changelog ?? '', layout, facts, { settings }) : [],
    changelog instanceof InputError ? unreadable(files.changelog ?? '', changelog, settings) : [],
    source
      ? checkManifest(
          files.manifest ?? '',
          { ...source, hasChangelog: !!changelog, misnamed: files.misnamed, peer, change },
          { settings },
        )
      : [],
    manifest instanceof InputError ? unreadable(files.manifest ?? '', manifest, settings) : [],
  ].flat();
  return { findings, layout };
}

function findSubjects(
  paths: string[],
  config: string | undefined,
  guard: (path: string) => void,
  reporter: Reporter,
): Subject[] {
  const found = paths.flatMap((path) => reporter.attempt(() => findWorkspace(path, reporter.error).packages) ?? []);
  const configOf = configFinder(config, guard);
  return [...new Map(found.map((files) => [files.changelog ?? files.manifest, files])).values()].flatMap((files) => {
    const { settings, ignored } = configOf(files);
    if (ignored) return [];
    const path = files.manifest;
    return [
      {
        files,
        settings,
        manifest: path === undefined ? undefined : orRefusal(() => (guard(path), readWith(path, readManifest))),
      },
    ];
  });
}

/** Mends a changelog, and returns the change if there is one and it could be made. */
function fixFile(
  path: string,
  before: Decoded,
  settings: RuleSettings,
  dryRun: boolean,
  reporter: Reporter,
): FileChange | undefined {
  const fix = { path, before, after: fixText(before.text, settings) };
  if (!isChange(fix)) return undefined;
  return reporter.attempt(() => {
    if (path !== STDIN) requireOwnFile(path);
    if (!dryRun) applyChanges([fix]);
    return fix;
  });
}

/** Above this many packages, the texts that findings keep alive are worth the copying. */
const DETACH_ABOVE = 500;

/** A copy that holds no slice of its file's text. A slice would keep all of that text in memory. */
function detached(finding: DetailedFinding): DetailedFinding {
  const copy = (text: string): string => (text.length > 1000 ? text : Buffer.from(text).toString());
  return { ...finding, source: copy(finding.source), message: copy(finding.message), fix: undefined, key: undefined };
}

export function runCheck(paths: string[], options: CheckOptions, reporter: Reporter): CheckResult {
  const { confineTo, since, dryRun = false } = options;
  if (options.fix && !dryRun && paths.includes('-')) {
    throw new RunError('--fix cannot rewrite standard input. Name a file, or add --dry-run to see the diff.');
  }
  const escapes = (path: string): boolean => confineTo !== undefined && leadsOutOf(confineTo, path);
  const guard = (file: string): void => {
    if (escapes(file))
      throw new InputError('this is a link out of the repository, so it is not read. Commit the file itself.', {
        file,
      });
  };
  const all = findSubjects(paths, options.config, guard, reporter);
  const names = all
    .filter(({ files }) => !escapes(files.folder))
    .map(({ files, manifest }) => [files, readable(manifest)?.manifest.name] as const);
  const { history, foreign } = since === undefined ? {} : readAtBase(since, new Map(names));
  const subjects = all.filter(({ files }) => !foreign?.has(files));
  const peers = peersOf(subjects);
  const oldPeers =
    history && peersOf(subjects.map((subject) => ({ ...subject, manifest: history.get(subject.files)?.manifest })));

  const result: CheckResult = { findings: [], changelogs: 0, fixes: [], changed: [] };
  for (const subject of subjects) {
    const { files, settings } = subject;
    const path = files.changelog;
    let changelog = path === undefined ? undefined : orRefusal(() => (guard(path), readFile(path)));
    for (const refusal of [subject.manifest, changelog]) if (refusal instanceof RunError) reporter.error(refusal);
    if (path !== undefined) result.changelogs++;

    const decoded = readable(changelog);
    const fix =
      options.fix && path !== undefined && decoded ? fixFile(path, decoded, settings, dryRun, reporter) : undefined;
    if (fix && decoded) {
      result.fixes.push(fix);
      changelog = { ...decoded, text: fix.after };
    }

    const earlier = history?.get(files);
    if (earlier?.changelogChanged || earlier?.othersChanged) result.changed.push(files);
    const before =
      earlier && checkPackage({ ...subject, manifest: earlier.manifest }, earlier.changelog(), oldPeers?.get(files));
    const change = earlier && { before: before?.layout, needsEntry: !!options.requireEntry && earlier.othersChanged };
    const current = checkPackage(subject, changelog, peers.get(files), change);
    const findings = before ? newFindings(current, before) : current.findings;
    pushAll(result.findings, subjects.length > DETACH_ABOVE ? findings.map(detached) : findings);
  }
  return result;
}

export function failsCheck(findings: DetailedFinding[], strict = false): boolean {
  return findings.some(({ severity }) => severity === 'error' || (strict && severity === 'warning'));
}
