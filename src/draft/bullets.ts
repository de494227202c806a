/** Turns the new commits of a ledger into bullets. */
import { contentFromText } from '../changelog/from-text';
import type { Content } from '../changelog/model';
import { joinedParagraph } from '../changelog/spans';
import type { Commit } from '../git/log';
import type { Aliases } from '../history/authors';
import { entryText } from '../history/commit-states';
import {
  findBreakingNotes,
  parseChangeKind,
  weightierKind,
  withoutType,
  type ChangeKind,
} from '../history/conventional';
import type { Graph } from '../history/graph';
import type { LedgerLine } from '../history/ledger';
import { commitMessage, commitSubject, pullRequestNumbers } from '../history/messages';
import { getOrCreate, groupBy } from '../text/collections';
import { withMarkdownLinksAndCode, type SpanParser } from './markup';
import { isGroupTitle } from './pending';

export interface BulletOptions {
  fullMessages?: boolean;
  byPullRequest?: boolean;
  onlyMerges?: boolean;
  group?: boolean;
  findAuthors(commit: Commit): Aliases[];
  linkIssues: SpanParser;
}

/** What some commits add to a section. No two of its entries have the same text. */
export interface Draft {
  /** The entries, without `group`. */
  bullets: Content[][];
  /** The entries of each kind, with `group`. */
  groups: Map<ChangeKind, Content[][]>;
  entryCount: number;
  contributors: Aliases[];
  /** With `onlyMerges`: the commits that came in no pull request, and so have no entry. */
  directCommits: Commit[];
}

/** The commit whose message gives an entry its text, and the commits that the entry stands for. */
interface EntrySource {
  commit: Commit;
  lines: LedgerLine[];
}

/** An entry as plain text. */
interface Entry {
  commit: Commit;
  title: string;
  /** The lines that are nested below the title. */
  details: string[];
  /** Only with `group`. */
  kind?: ChangeKind;
}

/** The merge of the pull request that brought a commit, or the commit itself if it is a squashed one, or any merge. */
function findPullRequest(graph: Graph, commit: Commit): Commit | undefined {
  const merge = graph.mergeThatBrought(commit.id);
  if (merge && pullRequestNumbers(merge).length > 0) return merge;
  return pullRequestNumbers(commit).length > 0 ? commit : merge;
}

/** The nearest merge of a pull request that has a title, or else the commit itself. A squashed one is its own. */
function findTitledPullRequest(graph: Graph, commit: Commit): Commit {
  for (let each: Commit | undefined = commit; each; each = graph.mergeThatBrought(each.id)) {
    const hasTitle = !/^Merged? (?:pull request|branch|remote|in) /.test(commitSubject(each));
    if (hasTitle && pullRequestNumbers(each).length > 0) return each;
  }
  return commit;
}

function kindInMessage(commit: Commit | undefined): ChangeKind {
  return commit ? parseChangeKind(commitMessage(commit)) : 'other';
}

/** For `--bump auto`: the weightier of the kinds of a commit and of the pull request that brought it. */
export function changeKind(graph: Graph, commit: Commit): ChangeKind {
  return weightierKind(kindInMessage(commit), kindInMessage(graph.mergeThatBrought(commit.id)));
}

/** A fix stays a fix, also in a pull request that adds a feature. Only a commit with no kind gets that of its merge. */
function chooseGroup(graph: Graph, { commit, lines }: EntrySource): ChangeKind {
  if (lines.some((line) => kindInMessage(line.commit) === 'breaking')) return 'breaking';
  const kind = kindInMessage(commit);
  return kind === 'other' ? kindInMessage(graph.mergeThatBrought(commit.id)) : kind;
}

/** One source for each commit, or for each pull request. The newest comes first. */
function collectSources(
  graph: Graph,
  lines: LedgerLine[],
  { byPullRequest, onlyMerges }: BulletOptions,
): { sources: EntrySource[]; directCommits: Commit[] } {
  const bySource = groupBy(lines, ({ commit }) => {
    if (byPullRequest) return findTitledPullRequest(graph, commit);
    return onlyMerges ? findPullRequest(graph, commit) : commit;
  });
  const sources: EntrySource[] = [];
  for (const [commit, linesOfSource] of bySource) if (commit) sources.push({ commit, lines: linesOfSource });
  sources.sort(graph.byNewestCommit);
  return { sources, directCommits: (bySource.get(undefined) ?? []).map(({ commit }) => commit) };
}

/** Adds each `BREAKING CHANGE:` note of `commits` to an entry as a paragraph, unless the entry has it already. */
function addBreakingNotes(entry: Entry, commits: Commit[]): void {
  for (const note of commits.flatMap((commit) => findBreakingNotes(commitMessage(commit)))) {
    if (entry.details.join('\n').includes(note.join('\n'))) continue;
    entry.details = [...entry.details, '', ...note];
  }
}

function describeSource(graph: Graph, source: EntrySource, options: BulletOptions): Entry {
  const { commit, lines } = source;
  const entry: Entry = {
    commit,
    title: lines.find((line) => line.commit === commit)?.text ?? entryText(commit),
    details: options.fullMessages ? commitMessage(commit).body : [],
    kind: options.group ? chooseGroup(graph, source) : undefined,
  };
  if (entry.kind === 'breaking') addBreakingNotes(entry, [commit, ...lines.map((line) => line.commit)]);
  return entry;
}

/**
 * Keeps the `BREAKING CHANGE:` notes of the merges that have no entry. A note goes below the first breaking entry that
 * its merge brought. If there is none, the merge gets an entry.
 */
function withNotesOfMerges(graph: Graph, entries: Entry[]): Entry[] {
  const listed = new Set(entries.map(({ commit }) => commit));
  const added: Entry[] = [];
  for (const [merge, brought] of groupBy(entries, ({ commit }) => graph.mergeThatBrought(commit.id))) {
    if (!merge || listed.has(merge) || findBreakingNotes(commitMessage(merge)).length === 0) continue;
    const breaking = brought.find(({ kind }) => kind === 'breaking');
    const entry: Entry = breaking ?? { commit: merge, title: entryText(merge), details: [], kind: 'breaking' };
    addBreakingNotes(entry, [merge]);
    if (!breaking) added.push(entry);
  }
  return [...entries, ...added].sort(graph.byNewestCommit);
}

function withoutRepeats(entries: Entry[]): Entry[] {
  const byText = new Map<string, Entry>();
  for (const entry of entries) getOrCreate(byText, [entry.title, ...entry.details].join('\n'), () => entry);
  return [...byText.values()];
}

/** A subject such as "contributors: add a team" or "Fixes" must not be read back as a list of people, or as a group. */
function markAsEntry(title: string): string {
  const withCodeLabel = title.replace(/^(contributors|released by)(?=:)/i, '`$1`');
  return isGroupTitle(title) ? title.replace(/:?$/, '.') : withCodeLabel;
}

function toBullet({ title, details, kind }: Entry, parseSpans: SpanParser): Content[] {
  return [
    joinedParagraph(parseSpans(markAsEntry(kind ? withoutType(title) : title))),
    ...contentFromText(details, parseSpans),
  ];
}

export function draftBullets(graph: Graph, lines: LedgerLine[], options: BulletOptions): Draft {
  const draft: Draft = { bullets: [], groups: new Map(), entryCount: 0, contributors: [], directCommits: [] };
  if (lines.length === 0) return draft;
  const { sources, directCommits } = collectSources(graph, lines, options);
  const described = sources.map((source) => describeSource(graph, source, options));
  const entries = withoutRepeats(options.group ? withNotesOfMerges(graph, described) : described);
  const parseSpans = withMarkdownLinksAndCode(options.linkIssues);
  for (const entry of entries) {
    const list = entry.kind ? getOrCreate(draft.groups, entry.kind, () => []) : draft.bullets;
    list.push(toBullet(entry, parseSpans));
  }
  const authors = sources.flatMap((source) => source.lines).flatMap(({ commit }) => options.findAuthors(commit));
  return { ...draft, entryCount: entries.length, contributors: [...new Set(authors)], directCommits };
}
