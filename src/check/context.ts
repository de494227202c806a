/** What the rules are given. Each fact is worked out once for a file, and a rare one only when it is asked for. */
import type { Layout } from '../changelog/layout';
import type { Block, Fault, List } from '../rst/tree';
import { walk } from '../rst/walk';
import { getOrCreate, groupBy, once } from '../text/collections';
import type { ChangelogFacts } from './facts';
import { strayHeadingsIn } from './helpers/headings';
import { bloomViewOf } from './helpers/invisible-characters';
import { ruleById } from './registry';
import type { ChangelogContext, NestedBlock } from './rule';

const NONE: never[] = [];

function endedLists(faults: readonly Fault[]): Map<Block | undefined, List> {
  const lists = new Map<Block | undefined, List>();
  for (const { block, next } of faults) if (block?.type === 'list' && next) lists.set(next, block);
  return lists;
}

export function contextOf(layout: Layout, facts: ChangelogFacts): ChangelogContext {
  const { source, faults, traps } = layout.document;
  const byType = new Map<Block['type'], NestedBlock[]>();
  const wrappedParagraphs: ChangelogContext['wrappedParagraphs'] = [];
  const note = (block: Block, parent: Block | undefined, previous: Block | undefined): void => {
    if (block.type === 'paragraph') {
      if (block.lines.length > 1) wrappedParagraphs.push({ block, parent, previous });
    } else if (block.type !== 'list') getOrCreate(byType, block.type, () => []).push({ block, parent, previous });
  };
  layout.parts.forEach(({ blocks, subsections }) => {
    walk(blocks, note);
    if (subsections.length > 0) subsections.forEach((subsection) => walk(subsection.blocks, note));
  });
  const byKind = groupBy(faults.concat(traps), ({ kind }) => kind);
  const ended = once(() => endedLists(byKind.get('unexpected-unindent') ?? NONE));
  return {
    ...facts,
    layout,
    source,
    wrappedParagraphs,
    blocksOf: <Type extends Block['type']>(type: Type) =>
      (byType.get(type) ?? NONE) as NestedBlock<Block & { type: Type }>[],
    faultsOf: (kind) => byKind.get(kind) ?? NONE,
    listEndedBy: (block) => ended().get(block),
    oddlyDated: layout.releases.filter(
      ({ heading: { date } }) => date?.form !== 'iso' || date.timestamp.epoch > facts.now,
    ),
    nearMisses: layout.sections.filter(({ heading }) => heading.kind === 'nearMiss'),
    bloomView: once(() =>
      bloomViewOf(layout, layout.bom || (!!facts.decoded?.bom && facts.decoded.encoding === 'utf-8')),
    ),
    strayHeadings: once(() => strayHeadingsIn(layout, wrappedParagraphs)),
    knownRule: (id) => ruleById(id) !== undefined,
  };
}
