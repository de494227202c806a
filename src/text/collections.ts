/** The value of `key`, which `create` makes on first use. */
export function getOrCreate<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as V;
}

/** Groups items by key, in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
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

/** Maps, and leaves out `undefined`. It is several times faster than `flatMap`, which counts once for each release. */
export function mapDefined<T, R>(items: readonly T[], map: (item: T, index: number) => R | undefined): R[] {
  const results: R[] = [];
  for (let index = 0; index < items.length; index++) {
    const result = map(items[index] as T, index);
    if (result !== undefined) results.push(result);
  }
  return results;
}

/** Remembers the latest results of a pure function. The packages of a workspace repeat the same headings and dates. */
export function memoize<K, V extends object | string>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= 4096) known.clear();
      known.set(key, (value = compute(key)));
    }
    return value;
  };
}

/** Computes on first use, and then no more. */
export function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}
