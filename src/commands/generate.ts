import { newestFirst, versionKey } from '../changelog/version';
import { isShallow, readBlobs, readTags, repositoryRoot, requireCommit, requireHead } from '../host/git';
import { readHistory, readMailmap } from '../host/log';
import { folderOf, pathFrom, realPath } from '../host/paths';
import { CHANGELOG_NAME } from '../manifest/file-names';
import { Generator, type GenerateSubject } from '../release/generate';
import { mergesOf, type History } from '../history/commits';
import { coAuthorsOf, isCatchUpMerge } from '../history/messages';
import { markedCommits, withoutMarkers } from '../release/marker';
import { tagsOfPackage, versionTags } from '../history/tags';
import { forgeOfManifest, linker, readLinkTemplate } from '../release/trackers';
import { trailsOf } from '../history/trail';
import { entryOf, mostCommon } from '../text/collections';
import { inFile, InputError, orRefusal, readable } from '../text/errors';
import { nameOf } from '../text/folders';
import { plural } from '../text/strings';
import { applyChanges, isChange, type FileChange, rewritesOf } from '../workspace/changes';
import { findForge } from '../workspace/forge';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { ownPackages, packagesAround, loadEditable, requireSome, type Editable } from '../workspace/editable';
import type { Reporter } from '../host/messages';

export interface GenerateOptions extends PlanOptions {
  path?: string;
  all?: boolean;
  since?: string;
  onlyMerges?: boolean;
  skipContributors?: boolean;
  fullMessages?: boolean;
  printRoot?: boolean;
  linkTemplate?: string[];
}

/** How many revisions of changelogs are searched for a marker, newest first. */
const MOST_SEARCHED = 2000;

/** A package, or the whole repository for `--print-root`. */
interface Target extends Pick<GenerateSubject, 'name' | 'version' | 'layout' | 'listed' | 'tags' | 'base'> {
  folder: string;
  own: Editable | undefined;
  marked: string[];
}

function targetsOf(root: string, packages: Editable[], flags: GenerateOptions, reporter: Reporter): Target[] {
  const tags = versionTags(readTags(root));
  const merged = new Set(readTags(root, '--merged=HEAD').map(({ name }) => name));
  const since = flags.since === undefined ? undefined : requireCommit(root, flags.since);
  const names = new Set(packages.map(({ manifest }) => manifest.name));
  const targetOf = (name: string, version: string, folder: string, own?: Editable): Target => {
    const layout = own?.layout;
    const ownTags = tagsOfPackage(tags, name, names);
    const tag = ownTags.get(versionKey(version));
    const listed = layout?.releases.map(({ heading }) => versionKey(heading.version)) ?? [];
    // --since asks for that range, whatever earlier runs have read.
    const marked = layout && since === undefined ? markedCommits(layout) : [];
    return {
      name,
      version,
      folder,
      own,
      layout,
      listed,
      marked,
      tags: ownTags,
      base: since ?? (tag && merged.has(tag.name) ? tag.commit : undefined),
    };
  };
  if (flags.printRoot) {
    const newest = [...tagsOfPackage(tags, '').values()]
      .filter((tag) => tag.usual && merged.has(tag.name))
      .sort(newestFirst)[0];
    return [
      targetOf(
        'repository-level',
        mostCommon(packages.map(({ manifest }) => manifest.version)) ?? newest?.version ?? '0.0.0',
        '',
      ),
    ];
  }
  return packages.flatMap((own) => {
    const { name, version } = own.manifest;
    return (
      reporter.attempt(() =>
        inFile(own.changelogPath, () => targetOf(name, version, pathFrom(root, realPath(own.files.folder)), own)),
      ) ?? []
    );
  });
}

/**
 * Makes a look-up of the commit that a marker stands for. After a squash or a rebase in another clone the commit
 * itself is gone, and the one that brought the marker into a changelog takes its place.
 */
function markerFinder(root: string, history: History, marks: string[]): (mark: string) => string[] {
  const ids = [...history.commits.keys()];
  const found = new Map(
    marks.map((mark) => [mark, history.commits.has(mark) ? mark : ids.find((id) => id.startsWith(mark))]),
  );
  const lost = marks.filter((mark) => found.get(mark) === undefined);
  if (lost.length > 0) {
    const versions = [...history.commits.values()].flatMap(({ id, files }) =>
      files.flatMap(({ path, after }) => (after && nameOf(path) === CHANGELOG_NAME ? [{ id, after }] : [])),
    );
    const blobs = readBlobs(
      root,
      versions.slice(0, MOST_SEARCHED).map(({ after }) => after),
    );
    for (const mark of lost) found.set(mark, versions.findLast(({ after }) => blobs.get(after)?.includes(mark))?.id);
  }
  return (mark) => [found.get(mark) ?? []].flat();
}

async function runGenerate(
  { path = '.', ...flags }: GenerateOptions,
  reporter: Reporter,
): Promise<PlanResult & { text?: string }> {
  const templates = (flags.linkTemplate ?? []).map(readLinkTemplate);
  const found = flags.printRoot
    ? (readable(orRefusal(() => packagesAround(path))) ?? []).filter(({ manifest }) => manifest)
    : packagesAround(path);
  const root = repositoryRoot(folderOf(path));
  const own = ownPackages(found, root, reporter);
  const packages = (flags.printRoot ? own : requireSome(own, root)).flatMap(
    (files) => reporter.attempt(() => loadEditable(files)) ?? [],
  );
  const head = requireHead(root);
  const targets = targetsOf(root, packages, flags, reporter);
  const isWhole = ({ layout }: Target): boolean => !!flags.all && !layout?.document.source.text.trim();

  // Where all packages start from one known commit, nothing older has to be read.
  const bases = [...new Set(targets.map((target) => (isWhole(target) ? undefined : target.base)))];
  const marks = [...new Set(targets.flatMap(({ marked }) => marked))];
  const stop = bases.length === 1 && bases[0] !== undefined ? [`^${bases[0]}`] : [];
  const history = await readHistory(root, ['--ignore-missing', head, ...marks, ...stop, '--'], (commits) =>
    reporter.progress({ commits }),
  );
  const generator = new Generator(history, head, isShallow(root));
  const trails = trailsOf(history, targets);
  const commitsOf = markerFinder(root, history, marks);
  const canonical = readMailmap(root, flags.skipContributors ? [] : [...history.commits.values()].flatMap(coAuthorsOf));
  const merges = flags.onlyMerges ? mergesOf(history, head, (merge) => !isCatchUpMerge(merge)) : undefined;
  const fallback = findForge(
    root,
    packages.map(({ manifest }) => manifest),
  );
  const linkers = new Map<string, ReturnType<typeof linker>>();

  const changes: FileChange[] = [];
  let added = 0;
  for (const [index, target] of targets.entries()) {
    const forge = (target.own && forgeOfManifest(target.own.manifest)) ?? fallback;
    const link = entryOf(linkers, JSON.stringify(forge), () => linker(forge, templates));
    const trail = trails[index] ?? { changes: [], versions: [] };
    const subject = {
      ...target,
      trail,
      through: target.marked.flatMap(commitsOf),
      drafting: { ...flags, merges, canonical, link },
    };
    const file = target.own?.changelogPath ?? '';
    const result = orRefusal(() => (isWhole(target) ? generator.whole(subject) : generator.pending(subject)));
    if (result instanceof InputError) reporter.error(Object.assign(result, { file: file || undefined }));
    else if (result instanceof Error) throw result;
    else if (!target.own) return { dryRun: true, files: [], git: [], summary: '', text: withoutMarkers(result.text) };
    else {
      changes.push({ path: file, before: target.own.changelogFile, after: result.text });
      added += result.added;
    }
  }
  if (!flags.dryRun) applyChanges(changes);
  const count = changes.filter(isChange).length;
  const summary =
    count === 0
      ? 'Nothing to add.'
      : `Added ${plural(added, 'change')} to ${plural(count, 'changelog')}. Edit and commit them, then run "rep132 release".`;
  return { dryRun: !!flags.dryRun, files: rewritesOf(changes), git: [], summary };
}

export function generate(
  cwd: string,
  options: GenerateOptions = {},
): Promise<CommandResult & PlanResult & { text?: string }> {
  return runCommand(cwd, options, (reporter) => runGenerate(options, reporter));
}
