/** Drafts the pending sections of packages from their ledgers. Nothing is written here. */
import { compareVersions } from '../../changelog/version';
import { requireCommit } from '../../git/commits';
import { readMailmap } from '../../git/log';
import { authorFinder, coAuthorsOf } from '../../history/authors';
import { readLedgers, TOO_SHALLOW, type LedgerRequest, type PackageLedger } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import type { VersionTag } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { groupBy } from '../../text/collections';
import { inFile, InputError, RunError } from '../../text/errors';
import { draftFile, isNew, type DraftedText, type FileToDraft } from '../changelog-text';
import { makeLinker } from './links';
import { warnOfLeftovers, warnOfMissingTag } from './warnings';

export interface DraftingOptions {
  /** Start after this revision, not after the last release. */
  since?: string;
  onlyMerges?: boolean;
  skipContributors?: boolean;
  fullMessages?: boolean;
  linkTemplate?: string[];
  /** Regular expressions for the subjects to leave out, in place of the config's. */
  exclude?: string[];
}

export interface DraftRequest extends DraftingOptions {
  /** Default: those of the clone. */
  tags?: VersionTag[];
}

/** An account, with what its draft needs. `path` is its changelog's, for messages. */
export interface DraftTarget extends LedgerRequest {
  path: string | undefined;
  group: boolean | undefined;
}

/** Refuses a changelog whose last release is half made, and warns of one whose new entries would be hard to find. */
export function requireDraftable({ layout, owner, path }: DraftTarget, reporter: Reporter): void {
  const ahead = layout?.releases.find(({ heading }) => compareVersions(heading.version, owner.version) > 0);
  if (ahead) {
    const message = `${ahead.heading.version} is stamped, but package.xml is still at ${owner.version}. Finish that release with "rep132 release" first. If a backport brought the section from another branch, remove it.`;
    throw new InputError(message, { file: path, line: ahead.title.textLine });
  }
  const [pending] = layout?.pending ?? [];
  if (pending && layout?.parts[0] !== pending) {
    const message = 'the pending section is below a release, and new entries go there. Move it to the top.';
    reporter.warn(path, { message, line: pending.title.textLine });
  }
}

/** The new text of each changelog, or nothing at all if no package has anything new. */
export async function draftAll(
  repository: Repository,
  targets: DraftTarget[],
  options: DraftRequest,
  reporter: Reporter,
): Promise<(DraftedText & Pick<DraftTarget, 'path'>)[]> {
  const link = makeLinker(repository.loadPackages(), repository.readRemoteUrls(), options.linkTemplate, reporter);
  const since = options.since === undefined ? undefined : requireCommit(repository.root, options.since);
  const { graph, ledgers } = await readLedgers(repository, targets, { since, tags: options.tags }, reporter);
  const wholeIsCut = graph.cutOff.size > 0 && targets.some(({ whole }) => whole);
  if (wholeIsCut || ledgers.some(({ complete }) => !complete)) throw new RunError(TOO_SHALLOW);
  if (!options.tags && !since) warnOfMissingTag(repository, ledgers, reporter);
  const anyNew = ledgers.some(({ lines }) => lines.some(isNew));
  if (!anyNew && !targets.some(({ whole }) => whole)) return [];

  const commits = options.skipContributors ? [] : [...graph.history.commits.values()];
  const peopleOf = authorFinder(commits, readMailmap(repository.root, commits.flatMap(coAuthorsOf)));
  const lasting = anyNew ? repository.findLastPermanentCommit() : undefined;
  const unseen =
    since === undefined ? new Set<LedgerRequest>() : await passedOver(repository, targets, since, reporter);
  const members = targets.map((target, index) => ({ target, ledger: ledgers[index] as PackageLedger }));
  const drafted = [...groupBy(members, ({ target }) => target.changelog).values()].flatMap((sharing) => {
    const [{ target }] = sharing as [(typeof members)[number]];
    if (!anyNew && !target.whole) return [];
    const file: FileToDraft = {
      ...target,
      ledgers: sharing.map(({ ledger }) => ledger),
      sawAll: !sharing.some((member) => unseen.has(member.target)),
    };
    const write = (): DraftedText =>
      draftFile(graph, file, lasting, { ...options, group: target.group, peopleOf, link });
    const result = reporter.attempt(() => (target.path === undefined ? write() : inFile(target.path, write)));
    return result ? [{ ...result, path: target.path }] : [];
  });
  const lines = ledgers.flatMap((ledger) => ledger.lines);
  warnOfLeftovers(new Set(drafted.flatMap(({ direct }) => direct)), lines, reporter);
  return drafted;
}

/** The accounts with new commits that `since` passes over. */
async function passedOver(
  repository: Repository,
  targets: DraftTarget[],
  since: string,
  reporter: Reporter,
): Promise<Set<LedgerRequest>> {
  const { graph, ledgers } = await readLedgers(repository, targets, {}, reporter);
  const earlier = graph.ancestorsOf([since]);
  return new Set(
    targets.filter((_, index) => ledgers[index]?.lines.some((line) => isNew(line) && earlier.has(line.commit.id))),
  );
}
