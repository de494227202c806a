/** Builds the kinds of violation that many rules report. */
import type { TitledSection } from '../../changelog/layout';
import type { Range } from '../../manifest/parse';
import { offsetAt, positionAt, type Source } from '../../rst/source';
import type { Block, Fault } from '../../rst/tree';
import { insert, type Edit } from '../../text/edit';
import type { ChangelogContext, ManifestContext, NestedBlock, IndexedBlockType, Violation, Rule } from '../rule';

type Check = NonNullable<Rule['checkChangelog']>;

export interface Advice {
  /** Replaces the rule's usual message. */
  message?: string;
  fix?: Edit[];
}

/** Reports each block of a forbidden type, and each directive that makes one. */
export function forbidBlock<Type extends IndexedBlockType>(
  type: Type,
  message: string,
  advise?: (nested: NestedBlock<Block & { type: Type }>, context: ChangelogContext) => Advice,
): Check {
  return (context) => {
    const violations = context.blocksOfType(type).map((nested): Violation => {
      const advice = advise?.(nested, context);
      return {
        line: nested.block.line,
        column: nested.block.column,
        message: advice?.message ?? message,
        fix: advice?.fix,
      };
    });
    context.blocksOfType('directive').forEach(({ block }) => {
      if (block.makes === type) violations.push({ line: block.line, column: block.column, message });
    });
    return violations;
  };
}

/** Escapes the start of a one-line bullet that only happens to look like a construct, as `:bug: Fix` does. */
export function escapeBulletStart({ block, parent, previous }: NestedBlock, { source }: ChangelogContext): Advice {
  const isAccidental = parent?.type === 'list' && !previous && block.line === block.endLine;
  return isAccidental ? { fix: [insert(offsetAt(source, block), '\\')] } : {};
}

/** Reports each fault of one kind that the RST parser found. */
export function reportFaults(
  kind: Fault['kind'],
  describe: (fault: Fault, context: ChangelogContext) => Pick<Violation, 'message' | 'fix'>,
): Check {
  return (context) =>
    context.faultsOfKind(kind).map((fault) => {
      const { line, column, end, unlisted } = fault;
      const { message, fix } = describe(fault, context);
      return { line, column, endColumn: end?.line === line ? end.column : undefined, message, fix, unlisted };
    });
}

/** The offset after the last character of the faulty markup. */
export function faultEndOffset(source: Source, fault: Fault): number {
  return offsetAt(source, fault.end ?? fault);
}

/** Whether a title has no markup, so that a fix can rewrite it from its text. */
export function isPlainTitle({ title }: TitledSection): boolean {
  return title.inlines.every(({ type }) => type === 'text');
}

export function atHeading({ title }: TitledSection, message: string, fix?: Edit[]): Violation {
  return { line: title.textLine, column: 1, message, fix };
}

export function inManifest({ source }: ManifestContext, { start }: Range, message: string): Violation {
  return { ...positionAt(source, start), message };
}
