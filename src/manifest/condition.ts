const TERM = String.raw`(?:\$\w+|[\w-]+|"[^"\r\n]*"|'[^'\r\n]*')`;
const COMPARISON = String.raw`${TERM}[ \t\r\n]*(?:[=!<>]=|[<>])[ \t\r\n]*${TERM}`;
const OPERAND = new RegExp(String.raw`([( \t\r\n]*)${COMPARISON}([) \t\r\n]*)`, 'y');

/** Whether a `condition` attribute follows REP 149: comparisons, joined by `and` and `or`, and in parentheses. */
export function isCondition(text: string): boolean {
  for (let at = 0, depth = 0; ;) {
    OPERAND.lastIndex = at;
    const [, opening, closing = ''] = OPERAND.exec(text) ?? [];
    if (opening === undefined) return false;
    depth += opening.split('(').length - closing.split(')').length;
    at = OPERAND.lastIndex;
    if (at === text.length) return depth === 0;
    const joint = ['and', 'or'].find((word) => text.startsWith(word, at));
    if (!joint || depth < 0) return false;
    at += joint.length;
  }
}
