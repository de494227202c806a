/** What several rules do alike. */
import type { TitledSection } from '../../changelog/layout';
import type { Range } from '../../manifest/parse';
import { offsetOf, positionAt, type Source } from '../../rst/source';
import type { Block, Fault } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import type { ChangelogContext, ManifestContext, NestedBlock, RareBlockType, Violation, Rule } from '../rule';

type Check = NonNullable<Rule['checkChangelog']>;

export type Advice = Pick<Violation, 'fix'> & { /** In place of the rule's usual message. */ message?: string };

/** Reports each block of a forbidden type, and each directive that makes one. */
export function forbid<Type extends RareBlockType>(
  type: Type,
  message: string,
  advise?: (placed: NestedBlock<Block & { type: Type }>, context: ChangelogContext) => Advice,
): Check {
  return (context) => {
    const violations = context.blocksOf(type).map((placed): Violation => {
      const advice = advise?.(placed, context);
      return {
        line: placed.block.line,
        column: placed.block.column,
        message: advice?.message ?? message,
        fix: advice?.fix,
      };
    });
    context.blocksOf('directive').forEach(({ block }) => {
      if (block.makes === type) violations.push({ line: block.line, column: block.column, message });
    });
    return violations;
  };
}

/** Escapes the start of a one-line bullet that only happens to look like a construct, as `:bug: Fix` does. */
export function escapeBulletStart({ block, parent, previous }: NestedBlock, { source }: ChangelogContext): Advice {
  const accidental = parent?.type === 'list' && !previous && block.line === block.endLine;
  return accidental ? { fix: [insert(offsetOf(source, block), '\\')] } : {};
}

/** Reports each fault of one kind that the RST parser found. */
export function faults(
  kind: Fault['kind'],
  describe: (fault: Fault, context: ChangelogContext) => Pick<Violation, 'message' | 'fix'>,
): Check {
  return (context) =>
    context.faultsOf(kind).map((fault) => {
      const { line, column, end, unlisted } = fault;
      const { message, fix } = describe(fault, context);
      return { line, column, endColumn: end?.line === line ? end.column : undefined, message, fix, unlisted };
    });
}

/** The offset just past the markup at fault. */
export function faultEnd(source: Source, fault: Fault): number {
  return offsetOf(source, fault.end ?? fault);
}

/** Whether a title has no markup, so that writing it anew loses none. */
export function isPlainTitle({ title }: TitledSection): boolean {
  return title.inlines.every(({ type }) => type === 'text');
}

export function atHeading({ title }: TitledSection, message: string, fix?: Edit[]): Violation {
  return { line: title.textLine, column: 1, message, fix };
}

export function inManifest({ source }: ManifestContext, { start }: Range, message: string): Violation {
  return { ...positionAt(source, start), message };
}
