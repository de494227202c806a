/** Builds the context that the rules receive. Each fact is computed once for a file, and rare facts only on demand. */
import type { Layout } from '../changelog/layout';
import type { Block, Fault, List } from '../rst/tree';
import { walk } from '../rst/walk';
import { getOrCreate, groupBy, once } from '../text/collections';
import type { ChangelogFacts } from './facts';
import { collectPlainTextHeadings } from './helpers/headings';
import { compareWithBloom } from './helpers/invisible-characters';
import { RULE_IDS } from './registry';
import type { ChangelogContext, NestedBlock } from './rule';

const NONE: never[] = [];

/** Maps each block that is indented too little to the list above it, which it ends. */
function indexEndedLists(faults: readonly Fault[]): Map<Block | undefined, List> {
  const lists = new Map<Block | undefined, List>();
  for (const { block, next } of faults) if (block?.type === 'list' && next) lists.set(next, block);
  return lists;
}

interface BlockIndex {
  byType: Map<Block['type'], NestedBlock[]>;
  wrappedParagraphs: ChangelogContext['wrappedParagraphs'];
  hasNestedNumberedList: boolean;
}

/** Walks the release and pending sections once, so that each rule does not have to. */
function indexBlocks({ parts }: Layout): BlockIndex {
  const byType: BlockIndex['byType'] = new Map();
  const wrappedParagraphs: BlockIndex['wrappedParagraphs'] = [];
  let hasNestedNumberedList = false;
  const addBlock = (block: Block, parent: Block | undefined, previous: Block | undefined): void => {
    if (block.type === 'paragraph') {
      if (block.lines.length > 1) wrappedParagraphs.push({ block, parent, previous });
    } else if (block.type !== 'list') {
      getOrCreate(byType, block.type, () => []).push({ block, parent, previous });
    } else if (block.ordered && parent) {
      hasNestedNumberedList = true;
    }
  };
  parts.forEach(({ blocks, subsections }) => {
    walk(blocks, addBlock);
    if (subsections.length > 0) subsections.forEach((subsection) => walk(subsection.blocks, addBlock));
  });
  return { byType, wrappedParagraphs, hasNestedNumberedList };
}

function hasUtf8Bom(layout: Layout, { decoded }: ChangelogFacts): boolean {
  return layout.bom || (!!decoded?.bom && decoded.encoding === 'utf-8');
}

export function buildContext(layout: Layout, facts: ChangelogFacts): ChangelogContext {
  const { source, faults, traps } = layout.document;
  const { byType, wrappedParagraphs, hasNestedNumberedList } = indexBlocks(layout);
  const faultsByKind = groupBy(faults.concat(traps), ({ kind }) => kind);
  const endedLists = once(() => indexEndedLists(faultsByKind.get('unexpected-unindent') ?? NONE));
  return {
    ...facts,
    layout,
    source,
    wrappedParagraphs,
    hasNestedNumberedList,
    blocksOfType: <Type extends Block['type']>(type: Type) =>
      (byType.get(type) ?? NONE) as NestedBlock<Block & { type: Type }>[],
    faultsOfKind: (kind) => faultsByKind.get(kind) ?? NONE,
    listEndedBy: (block) => endedLists().get(block),
    releasesWithUnusualDate: layout.releases.filter(
      ({ heading: { date } }) => date?.form !== 'iso' || date.timestamp.epoch > facts.now,
    ),
    nearMisses: layout.sections.filter(({ heading }) => heading.kind === 'nearMiss'),
    invisibleCharacterEffect: once(() => compareWithBloom(layout, hasUtf8Bom(layout, facts))),
    plainTextHeadings: once(() => collectPlainTextHeadings(layout, wrappedParagraphs)),
    ruleIds: RULE_IDS,
  };
}
