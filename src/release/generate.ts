/** Writes what `rep132 generate` drafts into the text of a changelog. */
import { readLayout } from '../changelog/layout';
import { newestFirst } from '../changelog/version';
import { writeBullets, writeFile, writeHeading, type LinkNames } from '../changelog/write';
import type { Graph } from '../history/graph';
import type { LedgerLine } from '../history/ledger';
import { fingerprintOf, type Marks } from '../history/marker';
import type { PastRelease } from '../history/releases';
import { InputError } from '../text/errors';
import { additionsOf, draftOf, type Draft, type DraftOptions } from './drafts';
import { addToPending, contributorsBullet, groupBullets } from './pending';

export function isNew({ state }: LedgerLine): boolean {
  return state === 'new';
}

/**
 * What a section remembers after a run that offered `lines`. `lasting` is the newest commit that no rebase or squash
 * will take away.
 */
export function marksAfter(graph: Graph, lines: LedgerLine[], lasting: string | undefined): Marks {
  if (lasting === graph.head) return { through: [graph.head], offered: [] };
  const settled = graph.ancestorsOf(lasting === undefined ? [] : [lasting]);
  const shaky = lines.filter(
    ({ commit, state }) => (state === 'new' || state === 'drafted') && !settled.has(commit.id),
  );
  const anchor = lasting !== undefined && lines.some(({ commit }) => settled.has(commit.id)) ? [lasting] : [];
  return { through: [graph.head], offered: [...anchor, ...new Set(shaky.map(({ commit }) => fingerprintOf(commit)))] };
}

export function withDraft(text: string | undefined, name: string, draft: Draft, marks: Marks | undefined): string {
  return addToPending(text, name, { ...additionsOf(draft), onTop: true, contributors: draft.people, marks });
}

/** A whole file, with a section for each release since the package began, and how many entries those have. */
export function pastSections(
  graph: Graph,
  name: string,
  releases: PastRelease[],
  lines: Map<string, LedgerLine[]>,
  options: DraftOptions,
): { text: string; count: number } {
  const versions = [...new Map(releases.map((release) => [release.version, release])).values()].sort(newestFirst);
  const names: LinkNames = new Map();
  let count = 0;
  const sections = versions
    .slice(0, versions.findLastIndex(({ version }) => lines.has(version)) + 1)
    .map(({ version, commit }) => {
      const draft = draftOf(graph, (lines.get(version) ?? []).filter(isNew), options);
      const { bullets, groups } = additionsOf(draft);
      const people =
        draft.people.length > 0 ? [contributorsBullet(draft.people.flatMap((each) => each.slice(0, 1)))] : [];
      count += draft.count;
      const heading = writeHeading(`${version} (${graph.history.commits.get(commit)?.date.slice(0, 10)})`);
      return heading.concat(writeBullets([...bullets, ...groupBullets(groups), ...people], names));
    });
  const text = writeFile(name, sections);
  const [fault] = readLayout(text).document.faults;
  if (!fault) return { text, count };
  throw new InputError(
    `a commit message cannot be written as RST (${fault.kind}). Leave it out with --exclude, or drop --full-messages.`,
  );
}
