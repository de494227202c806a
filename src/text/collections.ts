/** The value of `key`, which `create` makes on first use. */
export function entryOf<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as V;
}

/** Groups items by key, in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The key that most items have; the earliest one in a tie. */
export function mostCommon<K>(keys: Iterable<K>): K | undefined {
  return [...groupBy(keys, (key) => key)].sort((a, b) => b[1].length - a[1].length)[0]?.[0];
}

/** Adds all of `items`. Unlike `push(...items)`, it takes any number of them. */
export function pushAll<T>(target: T[], items: Iterable<T>): void {
  for (const item of items) target.push(item);
}
