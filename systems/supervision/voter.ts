/** The result that two channels agree on, out of two or three. A channel that has failed gives none. */
export function agreed<T>(
  results: readonly (T | undefined)[],
  keyOf: (result: T) => unknown = JSON.stringify,
): T | undefined {
  const keys = results.map((result) => (result === undefined ? undefined : keyOf(result)));
  return results.find((result, index) => result !== undefined && keys.lastIndexOf(keys[index]) > index);
}
