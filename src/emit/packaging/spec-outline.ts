/** The lines of a spec file, nested by its conditionals. No condition is judged, since that depends on who builds it. */
import type { Remarks } from './update-common';

export interface SpecLine {
  type: 'changelog' | 'section' | 'text';
  line: number;
  text: string;
}

export interface Conditional {
  type: 'conditional';
  line: number;
  endLine: number;
  /** Without an `%else`, the last one is empty. */
  arms: SpecNode[][];
}

export type SpecNode = SpecLine | Conditional;

const SECTION =
  /^%(?:package|description|prep|generate_buildrequires|conf|build|install|check|clean|files|(?:pre|post)(?:un)?(?:trans)?|\w*trigger\w*|verifyscript|sepolicy|patchlist|sourcelist|end)(?:\s|$)/i;
const DIRECTIVE = /^\s*%(?:(if)(?:n?(?:arch|os))?(?=\s|$)|(elif)(?:arch|os)?(?=\s|$)|(else|endif)\b)/;
const MAX_DEPTH = 100;

/** Leaves out blank lines, comments, and the further lines of a macro's definition. */
export function specOutline(rows: string[], remarks: Remarks): SpecNode[] {
  const root: SpecNode[] = [];
  const open: { node: Conditional; hasElse: boolean }[] = [];
  for (let index = 0; index < rows.length; index++) {
    const [text, line] = [rows[index] ?? '', index + 1];
    const inner = open.at(-1);
    const nodes = inner?.node.arms.at(-1) ?? root;
    const directive = DIRECTIVE.exec(text)?.slice(1).find(Boolean);
    if (directive === 'if') {
      if (open.length === MAX_DEPTH)
        throw remarks.refusal('the conditionals are nested too deeply. Flatten them.', line);
      const node: Conditional = { type: 'conditional', line, endLine: line, arms: [[]] };
      nodes.push(node);
      open.push({ node, hasElse: false });
    } else if (directive) {
      if (!inner) throw remarks.refusal(`this %${directive} has no %if. Add one, or remove this line.`, line);
      if (!inner.hasElse) inner.node.arms.push([]);
      inner.hasElse ||= directive === 'else';
      inner.node.endLine = line;
      if (directive === 'endif') open.pop();
    } else if (!/^\s*(?:#|%dnl\s|$)/.test(text)) {
      const type = /^%changelog(?:\s|$)/i.test(text) ? 'changelog' : SECTION.test(text) ? 'section' : 'text';
      nodes.push({ type, line, text });
      if (/^\s*%(?:define|global)\s/.test(text)) while (rows[index]?.endsWith('\\')) index++;
    }
  }
  if (open[0]) throw remarks.refusal('this %if has no %endif. Add one.', open[0].node.line);
  return root;
}

/** The lines of all arms, in the order of the file. */
export function linesIn(nodes: SpecNode[]): SpecLine[] {
  return nodes.flatMap((node) => (node.type === 'conditional' ? node.arms.flatMap(linesIn) : node));
}

/** The lines that can be the first to pass `test`, and whether one does whichever arms are taken. */
export function firstLines(
  nodes: SpecNode[],
  test: (line: SpecLine) => boolean,
): { lines: SpecLine[]; always: boolean } {
  const lines: SpecLine[] = [];
  for (const node of nodes) {
    if (node.type !== 'conditional') {
      if (test(node)) return { lines: [...lines, node], always: true };
      continue;
    }
    const arms = node.arms.map((arm) => firstLines(arm, test));
    for (const line of arms.flatMap((arm) => arm.lines)) lines.push(line);
    if (arms.every(({ always }) => always)) return { lines, always: true };
  }
  return { lines, always: false };
}
