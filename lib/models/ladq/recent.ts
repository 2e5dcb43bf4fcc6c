/** Remembers the results of the last `capacity` distinct keys that were asked for. */
export function recentResults<T>(capacity: number): (key: string, compute: () => T) => T {
  const known = new Map<string, T>();
  return (key, compute) => {
    const result = known.get(key) ?? compute();
    // A Map keeps the order of insertion, so its first key is the one unused for longest.
    known.delete(key);
    known.set(key, result);
    if (known.size > capacity) known.delete(known.keys().next().value as string);
    return result;
  };
}
