/** Turns the new commits of a ledger into bullets. */
import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { paragraphOf } from '../changelog/spans';
import type { Commit } from '../git/log';
import type { Aliases } from '../history/authors';
import { wordingOf } from '../history/commit-states';
import { kindOf, withoutType, type ChangeKind } from '../history/conventional';
import { pullRequestNumbers } from '../history/duplicates';
import type { Graph } from '../history/graph';
import type { LedgerLine } from '../history/ledger';
import { commitMessage } from '../history/messages';
import { groupBy } from '../text/collections';
import { readingFirst, withMarkdownLinks } from './entry';

export interface DraftOptions {
  fullMessages?: boolean;
  onlyMerges?: boolean;
  group?: boolean;
  peopleOf(commit: Commit): Aliases[];
  link(text: string): Span[];
}

/** What some commits add to a section. */
export interface Draft {
  /** Without repeats. In a grouped draft they are under their kinds, and else all under `undefined`. */
  bullets: Map<ChangeKind | undefined, Content[][]>;
  count: number;
  people: Aliases[];
  /** With `onlyMerges`: the commits that came in no pull request. */
  direct: Commit[];
}

/** Backquoted words are code, and nothing in them is a link. */
const CODE = /(?<![`\w])(``?)([^`\s](?:[^`\n]*[^`\s])?)\1(?!`)/g;

/** The pull request that a commit came in: the merge of one, or the commit itself if it was squashed, or any merge. */
function pullRequestOf(graph: Graph, commit: Commit): Commit | undefined {
  const merge = graph.mergeThatBrought(commit.id);
  return [merge, commit].find((each) => each && pullRequestNumbers(each).length > 0) ?? merge;
}

/** A commit's own kind or, if it has none, that of the pull request that brought it. */
export function changeKind(graph: Graph, commit: Commit): ChangeKind {
  const own = kindOf(commitMessage(commit));
  const merge = own === 'other' ? graph.mergeThatBrought(commit.id) : undefined;
  return merge ? kindOf(commitMessage(merge)) : own;
}

export function draftOf(graph: Graph, lines: LedgerLine[], options: DraftOptions): Draft {
  if (lines.length === 0) return { bullets: new Map(), count: 0, people: [], direct: [] };
  const { onlyMerges, fullMessages, group, peopleOf } = options;
  const read = withMarkdownLinks(readingFirst(CODE, ([, , text = '']) => ({ type: 'literal', text }), options.link));
  const bySource = groupBy(lines, ({ commit }) => (onlyMerges ? pullRequestOf(graph, commit) : commit));
  const sources = [...bySource.keys()].filter((source) => source !== undefined);
  const entries = new Map<string, { kind: ChangeKind | undefined; body: Content[] }>();
  for (const source of sources.sort((a, b) => graph.position(a.id) - graph.position(b.id))) {
    const text = bySource.get(source)?.find(({ commit }) => commit === source)?.text ?? wordingOf(source);
    const rest = fullMessages ? commitMessage(source).body : [];
    const key = [text, ...rest].join('\n');
    if (entries.has(key)) continue;
    entries.set(key, {
      kind: group ? changeKind(graph, source) : undefined,
      body: [paragraphOf(read(group ? withoutType(text) : text)), ...contentFromText(rest, read)],
    });
  }
  const byKind = [...groupBy(entries.values(), ({ kind }) => kind)];
  return {
    bullets: new Map(byKind.map(([kind, same]) => [kind, same.map(({ body }) => body)])),
    count: entries.size,
    people: [
      ...new Set(sources.flatMap((source) => bySource.get(source) ?? []).flatMap(({ commit }) => peopleOf(commit))),
    ],
    direct: (bySource.get(undefined) ?? []).map(({ commit }) => commit),
  };
}

/** The bullets of a draft, as a pending section takes them. */
export function additionsOf({ bullets }: Draft): { bullets: Content[][]; groups: Map<ChangeKind, Content[][]> } {
  return {
    bullets: bullets.get(undefined) ?? [],
    groups: new Map([...bullets].flatMap(([kind, bodies]) => (kind ? [[kind, bodies]] : []))),
  };
}
