/** Drafts the pending sections of packages from their ledgers. Nothing is written here. */
import { compareVersions } from '../../changelog/version';
import { authorFinder, coAuthorsOf } from '../../history/authors';
import { shortId, type Commit } from '../../history/commits';
import type { Graph } from '../../history/graph';
import type { LedgerLine } from '../../history/ledger';
import { fingerprintOf, marksOf, type Marks } from '../../history/marker';
import { commitList, describeCommit } from '../../history/describe';
import type { VersionTag } from '../../history/tags';
import { requireCommit } from '../../host/git';
import { readMailmap } from '../../host/log';
import type { Reporter } from '../../host/messages';
import { draftOf, type DraftOptions } from '../../release/drafts';
import { isNew, marksAfter, pastSections, withDraft } from '../../release/generate';
import { groupBy } from '../../text/collections';
import { inFile, InputError, RunError } from '../../text/errors';
import { plural } from '../../text/strings';
import { linkerFor } from './links';
import { readLedgers, type Account, type AccountLedger } from '../ledgers';
import type { Repository } from '../repository';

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
export interface DraftTarget extends Account {
  path: string | undefined;
  group: boolean | undefined;
}

export interface DraftedFile {
  /** The packages that have this changelog. */
  targets: DraftTarget[];
  text: string;
  added: number;
}

export const TOO_SHALLOW =
  'this clone is shallow, and lacks the history that is needed. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.';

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

/** The lines of the packages that share a changelog. A commit that is new in one of them is new. */
function jointLines(graph: Graph, lines: LedgerLine[]): LedgerLine[] {
  return [...groupBy(lines, ({ commit }) => commit).values()]
    .flatMap((same) => same.find(isNew) ?? same.slice(0, 1))
    .sort((a, b) => graph.placeOf(a.commit.id) - graph.placeOf(b.commit.id));
}

/** A tag that was not fetched can be on another branch, and lack commits that are older than its section here. */
function warnOfMissingTag(repository: Repository, ledgers: AccountLedger[], reporter: Reporter): void {
  const last = ledgers.flatMap(({ releases }) => releases.slice(-1));
  const [untagged] = last.filter(
    ({ tag, version }) => !tag && !repository.tags().some((each) => each.version === version),
  );
  if (untagged && repository.remotes().size > 0)
    reporter.warn(undefined, {
      message: `${untagged.version} has no tag in this clone, so it is taken to end at ${shortId(untagged.commit)}. If it was tagged on another branch, undo this run, and run "git fetch --tags" first.`,
    });
}

function warnOfLeftovers(direct: Set<Commit>, lines: LedgerLine[], reporter: Reporter): void {
  if (direct.size > 0)
    reporter.warn(undefined, {
      message: `--only-merges left out ${plural(direct.size, 'commit')} that came in no pull request. Add any that matter with "rep132 add":\n${commitList([...direct])}`,
    });
  for (const [revert, change] of new Map(lines.filter(isNew).map(({ commit, retracts }) => [commit, retracts]))) {
    if (change)
      reporter.warn(undefined, {
        message: `${describeCommit(change)} was drafted and then reverted, so ${describeCommit(revert)} is listed too. You can delete both entries.`,
      });
  }
}

/** The new text of each changelog, or nothing at all if no package has anything new. */
export async function draftAll(
  repository: Repository,
  targets: DraftTarget[],
  options: DraftRequest,
  reporter: Reporter,
): Promise<DraftedFile[]> {
  const link = linkerFor(repository.siblings(), repository.remotes(), options.linkTemplate, reporter);
  const since = options.since === undefined ? undefined : requireCommit(repository.root, options.since);
  const { graph, ledgers } = await readLedgers(repository, targets, { since, tags: options.tags }, reporter);
  const wholeIsCut = graph.cutOff.size > 0 && targets.some(({ whole }) => whole);
  if (wholeIsCut || ledgers.some(({ complete }) => !complete)) throw new RunError(TOO_SHALLOW);
  if (!options.tags && !since) warnOfMissingTag(repository, ledgers, reporter);
  const anyNew = ledgers.some(({ lines }) => lines.some(isNew));
  if (!anyNew && !targets.some(({ whole }) => whole)) return [];

  const commits = options.skipContributors ? [] : [...graph.history.commits.values()];
  const peopleOf = authorFinder(commits, readMailmap(repository.root, commits.flatMap(coAuthorsOf)));
  const lasting = anyNew ? repository.lastingCommit() : undefined;
  const unseen = since === undefined ? new Set<Account>() : await passedOver(repository, targets, since, reporter);
  const direct = new Set<Commit>();
  const files = groupBy(
    targets.map((target, index) => ({ target, ledger: ledgers[index] as AccountLedger })),
    ({ target }) => target.changelog,
  );

  const drafted = [...files.values()].flatMap((members) => {
    const [{ target, ledger }] = members as [(typeof members)[number]];
    const drafting: DraftOptions = { ...options, group: target.group, peopleOf, link };
    const lines = jointLines(
      graph,
      members.flatMap((member) => member.ledger.lines),
    );
    const offered = lines.filter(isNew);
    const marksOfRun = (): Marks => {
      if (!members.some((member) => unseen.has(member.target))) return marksAfter(graph, lines, lasting);
      const old = marksOf(target.layout?.pending[0]);
      return { ...old, offered: [...new Set([...old.offered, ...offered.map(({ commit }) => fingerprintOf(commit))])] };
    };
    const write = (): DraftedFile => {
      const pastLines = groupBy(
        members.flatMap((member) => [...(member.ledger.past ?? [])]),
        ([version]) => version,
      );
      const past = new Map(
        [...pastLines].map(([version, each]) => [
          version,
          jointLines(
            graph,
            each.flatMap(([, own]) => own),
          ),
        ]),
      );
      const start = target.whole ? pastSections(graph, target.name, ledger.releases, past, drafting) : undefined;
      const draft = draftOf(graph, offered, drafting);
      for (const commit of draft.direct) direct.add(commit);
      const before = start?.text ?? target.layout?.document.source.text;
      // Where nothing is offered the marker stays, so that committing a changelog does not make the next run change it.
      const text = withDraft(before, target.name, draft, offered.length > 0 ? marksOfRun() : undefined);
      return { targets: members.map((member) => member.target), text, added: (start?.count ?? 0) + draft.count };
    };
    if (!anyNew && !target.whole) return [];
    return reporter.attempt(() => (target.path === undefined ? write() : inFile(target.path, write))) ?? [];
  });
  warnOfLeftovers(
    direct,
    ledgers.flatMap(({ lines }) => lines),
    reporter,
  );
  return drafted;
}

/** The accounts with new commits that `since` passes over. No marker may vouch for those. */
async function passedOver(
  repository: Repository,
  targets: DraftTarget[],
  since: string,
  reporter: Reporter,
): Promise<Set<Account>> {
  const { graph, ledgers } = await readLedgers(repository, targets, {}, reporter);
  const earlier = graph.ancestorsOf([since]);
  return new Set(
    targets.filter((_, index) => ledgers[index]?.lines.some((line) => isNew(line) && earlier.has(line.commit.id))),
  );
}
