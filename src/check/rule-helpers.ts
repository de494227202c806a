/** What several rules do alike. */
import type { TitledSection } from '../changelog/layout';
import type { Range } from '../manifest/parse';
import { offsetOf, positionAt, type Source } from '../rst/source';
import type { Block, Fault, FaultKind } from '../rst/tree';
import { insert, type Edit } from '../text/edit';
import type { ChangelogContext, ManifestContext, NestedBlock, RareBlockType, Violation, Rule } from './rule';

type Check = NonNullable<Rule['checkChangelog']>;

/** Reports each block of a forbidden type, and each directive that makes one. */
export function forbid<Type extends RareBlockType>(
  type: Type,
  message: string,
  fix?: (placed: NestedBlock<Block & { type: Type }>, source: Source) => Edit[] | undefined,
): Check {
  return ({ blocksOf, source }) => [
    ...blocksOf(type).map((placed) => ({
      line: placed.block.line,
      column: placed.block.column,
      message,
      fix: fix?.(placed, source),
    })),
    ...blocksOf('directive')
      .filter(({ block }) => block.makes === type)
      .map(({ block }) => ({ line: block.line, column: block.column, message })),
  ];
}

/** Escapes the start of a one-line bullet that only happens to look like a construct, as `:bug: Fix` does. */
export function escapeBulletStart({ block, parent, previous }: NestedBlock, source: Source): Edit[] | undefined {
  const accidental = parent?.type === 'list' && !previous && block.line === block.endLine;
  return accidental ? [insert(offsetOf(source, block), '\\')] : undefined;
}

/** Reports each fault of one kind that the RST parser found. */
export function faults(
  kind: FaultKind,
  describe: (fault: Fault, context: ChangelogContext) => Pick<Violation, 'message' | 'fix'>,
): Check {
  return (context) =>
    context.layout.document.faults
      .filter((fault) => fault.kind === kind)
      .map((fault) => ({
        line: fault.line,
        column: fault.column,
        endColumn: fault.end?.line === fault.line ? fault.end.column : undefined,
        ...describe(fault, context),
      }));
}

/** The offset just past the markup at fault. */
export function faultEnd(source: Source, fault: Fault): number {
  return offsetOf(source, fault.end ?? fault);
}

export function atHeading({ title }: TitledSection, message: string, fix?: Edit[]): Violation {
  return { line: title.textLine, column: 1, message, fix };
}

export function inManifest({ source }: ManifestContext, { start }: Range, message: string): Violation {
  return { ...positionAt(source, start), message };
}
