/** Remembers the results of the last few calls of `compute`, whose arguments must be plain JSON data. */
export function memoize<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
  capacity = 4,
): (...args: Args) => Result {
  const results = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args);
    const result = results.has(key) ? (results.get(key) as Result) : compute(...args);
    results.delete(key);
    results.set(key, result);
    if (results.size > capacity) results.delete(results.keys().next().value as string);
    return result;
  };
}
