/** The part of `restructured` that we use. It ships no types. */
declare module 'restructured' {
  export interface RestructuredNode {
    type: string;
    position: { start: { line: number }; end: { line: number } };
    children: RestructuredNode[];
  }

  const restructured: { parse(text: string, options: { position: true }): RestructuredNode };
  export default restructured;
}
