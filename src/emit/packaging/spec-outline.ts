/**
 * Parses a spec into lines, nested by its conditionals. Conditions are not evaluated, because they depend on the
 * build machine.
 */
import type { Diagnostics } from './update-common';

export interface SpecLine {
  type: 'changelog' | 'section' | 'text';
  line: number;
  text: string;
}

interface Conditional {
  type: 'conditional';
  line: number;
  endLine: number;
  /** The nodes of each branch. Without an `%else`, the last branch is empty. */
  branches: SpecNode[][];
}

export type SpecNode = SpecLine | Conditional;

const SECTION =
  /^%(?:package|description|prep|generate_buildrequires|conf|build|install|check|clean|files|(?:pre|post)(?:un)?(?:trans)?|\w*trigger\w*|verifyscript|sepolicy|patchlist|sourcelist|end)(?:\s|$)/i;
const DIRECTIVE = /^\s*%(?:(if)(?:n?(?:arch|os))?(?=\s|$)|(elif)(?:arch|os)?(?=\s|$)|(else|endif)\b)/;
const BLANK_OR_COMMENT = /^\s*(?:#|%dnl\s|$)/;
const MAX_DEPTH = 100;

function lineType(text: string): SpecLine['type'] {
  if (/^%changelog(?:\s|$)/i.test(text)) return 'changelog';
  return SECTION.test(text) ? 'section' : 'text';
}

/** Leaves out blank lines, comments, and the continuation lines of a macro definition. */
export function parseSpecOutline(rows: string[], diagnostics: Diagnostics): SpecNode[] {
  const root: SpecNode[] = [];
  const open: { node: Conditional; hasElse: boolean }[] = [];
  for (let index = 0; index < rows.length; index++) {
    const text = rows[index] ?? '';
    const line = index + 1;
    const inner = open.at(-1);
    const nodes = inner?.node.branches.at(-1) ?? root;
    const directive = DIRECTIVE.exec(text)?.slice(1).find(Boolean);
    if (directive === 'if') {
      if (open.length === MAX_DEPTH)
        throw diagnostics.error('the conditionals are nested too deeply. Flatten them.', line);
      const node: Conditional = { type: 'conditional', line, endLine: line, branches: [[]] };
      nodes.push(node);
      open.push({ node, hasElse: false });
    } else if (directive) {
      if (!inner) throw diagnostics.error(`this %${directive} has no %if. Add one, or remove this line.`, line);
      if (!inner.hasElse) inner.node.branches.push([]);
      inner.hasElse ||= directive === 'else';
      inner.node.endLine = line;
      if (directive === 'endif') open.pop();
    } else if (!BLANK_OR_COMMENT.test(text)) {
      nodes.push({ type: lineType(text), line, text });
      if (/^\s*%(?:define|global)\s/.test(text)) while (rows[index]?.endsWith('\\')) index++;
    }
  }
  if (open[0]) throw diagnostics.error('this %if has no %endif. Add one.', open[0].node.line);
  return root;
}

/** The lines of all branches, in the order of the file. */
export function flattenLines(nodes: SpecNode[]): SpecLine[] {
  return nodes.flatMap((node) => (node.type === 'conditional' ? node.branches.flatMap(flattenLines) : node));
}

/**
 * Finds each line that can be the first to pass `test`, depending on the branches that rpm takes. `always` is true
 * if some line passes in every case.
 */
export function possibleFirstLines(
  nodes: SpecNode[],
  test: (line: SpecLine) => boolean,
): { lines: SpecLine[]; always: boolean } {
  const lines: SpecLine[] = [];
  for (const node of nodes) {
    if (node.type !== 'conditional') {
      if (test(node)) return { lines: [...lines, node], always: true };
      continue;
    }
    const branches = node.branches.map((branch) => possibleFirstLines(branch, test));
    for (const line of branches.flatMap((branch) => branch.lines)) lines.push(line);
    if (branches.every(({ always }) => always)) return { lines, always: true };
  }
  return { lines, always: false };
}
