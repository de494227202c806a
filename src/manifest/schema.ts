/** The tags, attributes and conditions that each format of package.xml allows: REP 127, 140 and 149. */

export const VERSION_LIMITS = ['version_lt', 'version_lte', 'version_eq', 'version_gte', 'version_gt'];

export function isDependencyTag(name: string): boolean {
  return name.endsWith('depend') && name !== 'group_depend';
}

/** Maps each tag of a format to the attributes that it may have. */
function buildSchema(format: number): Map<string, readonly string[]> {
  const relation = format === 3 ? [...VERSION_LIMITS, 'condition'] : VERSION_LIMITS;
  const relations = [
    ...['build_depend', 'buildtool_depend', 'test_depend', 'conflict', 'replace'],
    ...(format === 1
      ? ['run_depend']
      : ['depend', 'build_export_depend', 'buildtool_export_depend', 'exec_depend', 'doc_depend']),
  ];
  return new Map<string, readonly string[]>([
    ...Object.entries({ name: [], version: ['compatibility'], description: [], url: ['type'], export: [] }),
    ...Object.entries({ maintainer: ['email'], author: ['email'], license: format === 3 ? ['file'] : [] }),
    ...Object.entries(format === 3 ? { group_depend: ['condition'], member_of_group: ['condition'] } : {}),
    ...relations.map((name) => [name, relation] as const),
  ]);
}

const SCHEMAS: ReturnType<typeof buildSchema>[] = [];

/** The attributes that a child of `<package>` may have, or `undefined` if the format has no such tag. */
export function allowedAttributes(tag: string, format: number): readonly string[] | undefined {
  return (SCHEMAS[format] ??= buildSchema(format)).get(tag);
}

/** What to do about a tag that the format does not have. */
export function unknownTagAdvice(tag: string, format: number): string {
  if (tag === 'run_depend') return 'Write <exec_depend> in its place.';
  const later = [2, 3].find((each) => each > format && allowedAttributes(tag, each));
  return later ? `Use <package format="${later}">.` : 'Correct its name, remove it, or move it into <export>.';
}

const TERM = String.raw`(?:\$\w+|[\w-]+|"[^"\r\n]*"|'[^'\r\n]*')`;
const COMPARISON = String.raw`${TERM}[ \t\r\n]*(?:[=!<>]=|[<>])[ \t\r\n]*${TERM}`;
/** One comparison, with the opening parentheses before it and the closing ones after it. */
const OPERAND = new RegExp(String.raw`([( \t\r\n]*)${COMPARISON}([) \t\r\n]*)`, 'y');

/** Whether a `condition` attribute follows REP 149: comparisons, joined by `and` and `or`, and in parentheses. */
export function isValidCondition(text: string): boolean {
  for (let at = 0, depth = 0; ;) {
    OPERAND.lastIndex = at;
    const [, opening, closing = ''] = OPERAND.exec(text) ?? [];
    if (opening === undefined) return false;
    depth += opening.split('(').length - closing.split(')').length;
    at = OPERAND.lastIndex;
    if (at === text.length) return depth === 0;
    const operator = ['and', 'or'].find((word) => text.startsWith(word, at));
    if (!operator || depth < 0) return false;
    at += operator.length;
  }
}
