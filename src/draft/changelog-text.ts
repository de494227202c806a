/** Writes what `rep132 generate` drafts into the text of a changelog. */
import { FORTHCOMING } from '../changelog/heading';
import { readLayout, type Layout } from '../changelog/layout';
import { newestFirst } from '../changelog/version';
import { writeBullets, writeFile, writeHeading, type LinkNames } from '../changelog/write';
import type { Commit } from '../git/log';
import type { Graph } from '../history/graph';
import type { Ledger, LedgerLine } from '../history/ledger';
import { commitFingerprint, markerLines, parseMarks, type Marks } from '../history/markers';
import type { PastRelease } from '../history/releases';
import { groupBy, memoize } from '../text/collections';
import { InputError } from '../text/errors';
import { additionsOf, draftOf, type Draft, type DraftOptions } from './bullets';
import { addToPending, contributorsBullet, groupBullets } from './pending';

export function isNew({ state }: LedgerLine): boolean {
  return state === 'new';
}

/**
 * What a section remembers after a run that offered `lines`. `lasting` is the newest commit that no rebase or squash
 * will take away.
 */
function marksAfter(graph: Graph, lines: LedgerLine[], lasting: string | undefined): Marks {
  if (lasting === graph.head) return { through: [graph.head], offered: [] };
  const settled = graph.ancestorsOf(lasting === undefined ? [] : [lasting]);
  const shaky = lines.filter(
    ({ commit, state }) => (state === 'new' || state === 'drafted') && !settled.has(commit.id),
  );
  const anchor = lasting !== undefined && lines.some(({ commit }) => settled.has(commit.id)) ? [lasting] : [];
  return {
    through: [graph.head],
    offered: [...anchor, ...new Set(shaky.map(({ commit }) => commitFingerprint(commit)))],
  };
}

// The packages of a repository repeat the same headings and names.
const headingLines = memoize((title: string): string[] => writeHeading(title));
const contributorLines = memoize((people: string): string[] =>
  writeBullets([contributorsBullet(people.split('\n'))], new Map()),
);

/** A whole file: the pending section, and one for each release since the package began. */
function wholeFile(
  graph: Graph,
  name: string,
  releases: PastRelease[],
  past: Map<string, Draft>,
  pending: Draft,
  marks: Marks | undefined,
): string {
  const names: LinkNames = new Map();
  const sectionOf = (title: string, draft: Draft | undefined): string[] => {
    if (!draft) return headingLines(title);
    const { bullets, groups } = additionsOf(draft);
    const people = draft.people.length > 0 ? contributorLines(draft.people.map(([first]) => first).join('\n')) : [];
    const bodies = bullets.concat(groupBullets(groups));
    const gap = people.length > 0 && (bodies.at(-1)?.length ?? 0) > 1 ? [''] : [];
    return headingLines(title).concat(writeBullets(bodies, names), gap, people);
  };
  const versions = [...new Map(releases.map((release) => [release.version, release])).values()].sort(newestFirst);
  const sections = versions
    .slice(0, versions.findLastIndex(({ version }) => past.has(version)) + 1)
    .map(({ version, commit }) =>
      sectionOf(`${version} (${graph.history.commits.get(commit)?.date.slice(0, 10)})`, past.get(version)),
    );
  return writeFile(name, [sectionOf(FORTHCOMING, pending), ...(marks ? [markerLines(marks)] : []), ...sections]);
}

/** Any subject can be escaped, but the body of a message can nest in ways that RST has no form for. */
function requireSoundRst(text: string): void {
  const [fault] = readLayout(text).document.faults;
  if (fault)
    throw new InputError(
      `a commit message cannot be written as RST (${fault.kind}). Leave it out with --exclude, or drop --full-messages.`,
    );
}

/** The lines of the packages that share a changelog. A commit that is new in one of them is new. */
function jointLines(graph: Graph, ofEach: LedgerLine[][]): LedgerLine[] {
  if (ofEach.length === 1) return ofEach.flat();
  return [...groupBy(ofEach.flat(), ({ commit }) => commit).values()]
    .flatMap((same) => same.find(isNew) ?? same.slice(0, 1))
    .sort((a, b) => graph.position(a.commit.id) - graph.position(b.commit.id));
}

function jointPast(graph: Graph, ledgers: Ledger[]): Map<string, LedgerLine[]> {
  const versions = new Set(ledgers.flatMap(({ past }) => [...(past?.keys() ?? [])]));
  const linesOf = (version: string): LedgerLine[][] => ledgers.map(({ past }) => past?.get(version) ?? []);
  return new Map([...versions].map((version) => [version, jointLines(graph, linesOf(version))]));
}

export interface FileToDraft {
  name: string;
  layout: Layout | undefined;
  /** Of each package that has this changelog. */
  ledgers: Ledger[];
  /** False if the run passed over new commits. No marker may vouch for those. */
  sawAll: boolean;
}

export interface DraftedText {
  text: string;
  added: number;
  /** With `onlyMerges`: the new commits that came in no pull request. */
  direct: Commit[];
}

export function draftFile(
  graph: Graph,
  { name, layout, ledgers, sawAll }: FileToDraft,
  lasting: string | undefined,
  options: DraftOptions,
): DraftedText {
  const lines = jointLines(
    graph,
    ledgers.map((ledger) => ledger.lines),
  );
  const offered = lines.filter(isNew);
  const draft = draftOf(graph, offered, options);
  const marksOfRun = (): Marks => {
    if (sawAll) return marksAfter(graph, lines, lasting);
    const old = parseMarks(layout?.pending[0]);
    return {
      ...old,
      offered: [...new Set([...old.offered, ...offered.map(({ commit }) => commitFingerprint(commit))])],
    };
  };
  // A marker that vouches for all there is stays, so that work on one package does not change the changelogs of others.
  const marks = offered.length > 0 || lines.some(({ isMarked }) => isMarked === false) ? marksOfRun() : undefined;
  const past = new Map(
    [...jointPast(graph, ledgers)].map(([version, own]) => [version, draftOf(graph, own.filter(isNew), options)]),
  );
  const drafts = [draft, ...past.values()];
  const [first] = ledgers;
  const text = first?.past
    ? wholeFile(graph, name, first.releases, past, draft, marks)
    : addToPending(layout?.document.source.text, name, {
        ...additionsOf(draft),
        onTop: true,
        contributors: draft.people,
        marks,
      });
  if (first?.past && options.fullMessages) requireSoundRst(text);
  return {
    text,
    added: drafts.reduce((sum, { count }) => sum + count, 0),
    direct: drafts.flatMap(({ direct }) => direct),
  };
}
