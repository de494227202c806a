import type { Person } from '../changelog/model';
import { newestFirst } from '../changelog/version';
import { findGitFolder, readUnpushed } from '../git/checkout';
import type { Graph } from '../history/graph';
import type { CommitState, Ledger } from '../history/ledger';
import { loadLedgerRequest, readLedgers, TOO_SHALLOW, type Ledgers } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { commitSubject } from '../history/messages';
import { tagsOfPackage } from '../history/tags';
import { Reporter } from '../host/reporter';
import { BUMPS, commonVersion, type VersionFlags } from '../release/choose-version';
import { versionFor } from '../release/load/next-release';
import { nextTag, requireNoTag } from '../release/load/next-tag';
import { waitingRelease } from '../release/load/plan';
import { groupBy } from '../text/collections';
import { requireChoice, RunError, tryOrError, tryOrUndefined, unlessError, UserError } from '../text/errors';
import {
  addOtherPackages,
  findPackagesAround,
  loadEditable,
  requireAnyPackage,
  skipOtherRepositories,
  type EditablePackage,
} from '../workspace/editable';
import { runCommand, type CommandOptions, type CommandResult } from './command';

export interface StatusOptions extends CommandOptions, Pick<VersionFlags, 'bump'> {
  path?: string;
  /** Regular expressions for the subjects to leave out, in place of the config's. */
  exclude?: string[];
}

export interface CommitStatus {
  id: string;
  subject: string;
  author: Person;
  date: string;
  state: CommitState;
  reason: string;
}

export interface PackageStatus {
  name: string;
  path: string;
  /** The one in package.xml. */
  version: string;
  lastRelease: { version: string; tag: string | null; commit: string } | null;
  /** `null` where a release would stop to ask. A warning then says why. */
  nextVersion: string | null;
  nextTag: string | null;
  /** Every commit that changed it since then, newest first. */
  commits: CommitStatus[];
}

export interface StatusResult extends CommandResult {
  packages: PackageStatus[];
}

function commitsOf(graph: Graph, { lines }: Ledger): CommitStatus[] {
  const merges = new Set(lines.flatMap(({ commit }) => graph.mergeThatBrought(commit.id) ?? []));
  for (const { commit } of lines) merges.delete(commit);
  return [...lines, ...[...merges].map((commit) => ({ commit, state: 'left out' as const, reason: 'a merge' }))]
    .sort((a, b) => graph.position(a.commit.id) - graph.position(b.commit.id))
    .map(({ commit, state, reason }) => ({
      id: commit.id,
      subject: commitSubject(commit),
      author: commit.author,
      date: commit.date,
      state,
      reason,
    }));
}

/** The packages that one release would take: all together, unless they have versions or tags of their own. */
function releaseGroups(repository: Repository, packages: EditablePackage[]): EditablePackage[][] {
  const hasOwnTags = (own: EditablePackage): boolean => {
    const owner = repository.loadTagOwner(own);
    return owner.form?.includes('{package}') ?? tagsOfPackage(repository.readTags(), owner)[0]?.match === 'named';
  };
  const together = packages.filter(hasOwnTags).length < 2 && tryOrUndefined(() => commonVersion(packages));
  return together
    ? [packages]
    : [...groupBy(packages, (own) => (hasOwnTags(own) ? own : own.manifest.version)).values()];
}

async function runStatus(options: StatusOptions, reporter: Reporter): Promise<Omit<StatusResult, keyof CommandResult>> {
  const { path = '.', exclude, bump } = options;
  requireChoice('bump', bump, BUMPS);
  const found = findPackagesAround(path);
  const repository = new Repository(path);
  const asked = requireAnyPackage(skipOtherRepositories(found, repository.root, reporter), repository.root).flatMap(
    (files) => reporter.attempt(() => loadEditable(files)) ?? [],
  );
  const members = addOtherPackages(asked, repository.loadPackages()).flatMap((own) => {
    const account = (asked.includes(own) ? reporter : new Reporter()).attempt(() =>
      loadLedgerRequest(repository, own, exclude),
    );
    return account ? [{ own, account }] : [];
  });
  const whole = await readLedgers(
    repository,
    members.map(({ account }) => account),
    {},
    reporter,
  );
  const { graph, ledgers } = whole;
  const ledgerOf = new Map(members.map(({ own }, index) => [own, ledgers[index] as Ledgers['ledgers'][number]]));
  if (asked.some((own) => ledgerOf.get(own)?.complete === false)) throw new RunError(TOO_SHALLOW);

  const orWarn = <T>(work: () => T): T | undefined => {
    const result = tryOrError(work);
    if (result instanceof UserError) reporter.warn(result.file, result);
    return unlessError(result);
  };
  const unpushed = readUnpushed({ gitFolder: findGitFolder(repository.root) });
  const statuses = releaseGroups(repository, [...ledgerOf.keys()]).flatMap((packages) => {
    if (!packages.some((own) => asked.includes(own))) return [];
    const read = { ...whole, ledgers: packages.flatMap((own) => ledgerOf.get(own) ?? []) };
    const [tags, branch] = [repository.readTags(), repository.readRefs().current];
    const waiting = waitingRelease({ repository, packages, tags, branch, remotes: [], unpushed }, {});
    if (waiting)
      reporter.note(
        `${waiting.version} is stamped, but not pushed as far as this clone knows. "rep132 release" finishes that first.`,
      );
    const version = orWarn(() => versionFor(repository, packages, tags, { bump }, read, reporter));
    const freeTag = (next: string): string => {
      const { name } = nextTag({ repository, packages, branch, tags }, next, {}, true);
      requireNoTag(repository.root, name);
      return name;
    };
    const tag = version && orWarn(() => freeTag(version));
    return packages.map((own) => ({ own, nextVersion: version ?? null, nextTag: tag ?? null }));
  });
  return {
    packages: asked.flatMap((own) => {
      const [ledger, next] = [ledgerOf.get(own), statuses.find((each) => each.own === own)];
      if (!ledger || !next) return [];
      const [last] = [...ledger.releases].reverse().sort(newestFirst);
      const lastRelease = last ? { version: last.version, tag: last.tag?.name ?? null, commit: last.commit } : null;
      const { name, version } = own.manifest;
      return [
        {
          name,
          path: own.files.folder,
          version,
          lastRelease,
          nextVersion: next.nextVersion,
          nextTag: next.nextTag,
          commits: commitsOf(graph, ledger),
        },
      ];
    }),
  };
}

export function status(cwd: string, options: StatusOptions = {}): Promise<StatusResult> {
  return runCommand(cwd, options, (reporter) => runStatus(options, reporter));
}
