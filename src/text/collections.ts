/** A full cache of `memoize` is emptied, so that its memory stays bounded. */
const MAX_CACHED_RESULTS = 4096;

/** Returns the value of `key`. If there is none, stores and returns the result of `create`. */
export function getOrCreate<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as V;
}

/** Groups items by key, in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, getKey: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) getOrCreate(groups, getKey(item), () => []).push(item);
  return groups;
}

/** The first item of each key. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first as T);
}

/** The value that occurs most often. In a tie, the one that occurs first. */
export function mostCommon<K>(keys: Iterable<K>): K | undefined {
  return [...groupBy(keys, (key) => key)].sort((a, b) => b[1].length - a[1].length)[0]?.[0];
}

/** Appends `items` to `target`. `push(...items)` would overflow the stack for a very long list. */
export function pushAll<T>(target: T[], items: Iterable<T>): void {
  for (const item of items) target.push(item);
}

/**
 * Maps the items and drops `undefined` results. It is several times faster than `flatMap`, which matters in code that
 * runs for each release.
 */
export function mapDefined<T, R>(items: readonly T[], map: (item: T, index: number) => R | undefined): R[] {
  const results: R[] = [];
  for (let index = 0; index < items.length; index++) {
    const result = map(items[index] as T, index);
    if (result !== undefined) results.push(result);
  }
  return results;
}

/** Caches the results of a pure function, because the packages of a workspace repeat the same headings and dates. */
export function memoize<K, V extends object | string>(compute: (key: K) => V): (key: K) => V {
  const cached = new Map<K, V>();
  return (key) => {
    let value = cached.get(key);
    if (value === undefined) {
      if (cached.size >= MAX_CACHED_RESULTS) cached.clear();
      value = compute(key);
      cached.set(key, value);
    }
    return value;
  };
}

/** Returns a function that runs `compute` on its first call, and returns the same result on later calls. */
export function once<T>(compute: () => T): () => T {
  let cached: { value: T } | undefined;
  return () => (cached ??= { value: compute() }).value;
}
