// Matches names against patterns with `*`.

const compiled = new Map<string, RegExp>();

/** What each `*` of the pattern stands for, if the name fits it. */
export function captures(pattern: string, name: string): string[] | undefined {
  if (!compiled.has(pattern)) {
    const parts = pattern.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
    compiled.set(pattern, new RegExp(`^${parts.join('(.*)')}$`, 's'));
  }
  return compiled.get(pattern)!.exec(name)?.slice(1);
}

export function fitsAny(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => captures(pattern, name));
}

/** The entries whose keys fit a name: its own first, then those that spell out most of it. */
export function fitting<T>(table: Readonly<Record<string, T>>, name: string): [pattern: string, entry: T][] {
  const rank = (pattern: string): number => pattern.replaceAll('*', '').length + Number(pattern === name);
  return Object.entries(table)
    .filter(([pattern]) => captures(pattern, name))
    .sort(([a], [b]) => rank(b) - rank(a));
}
