// The values that something has had, where the time of each change is known only as an interval.

/** Something happened, or was so, at an instant between these times. */
export interface Span {
  fromMs: number;
  toMs: number;
}

/** The same span, beginning so much earlier. */
export const reaching = ({ fromMs, toMs }: Span, backMs: number): Span => ({ fromMs: fromMs - backMs, toMs });

export class Trace<T> {
  private readonly changes: (Span & { value: T })[];

  constructor(first: T) {
    this.changes = [{ value: first, fromMs: -Infinity, toMs: -Infinity }];
  }

  get latest(): T {
    return this.changes.at(-1)!.value;
  }

  set(value: T, { fromMs, toMs }: Span): void {
    if (value !== this.latest) this.changes.push({ value, fromMs, toMs });
  }

  /** Each change whose value may have stood in this span, the latest first. */
  changesIn({ fromMs, toMs }: Span): (Span & { value: T })[] {
    const found = [];
    for (let index = this.changes.length - 1; index >= 0; index--) {
      const change = this.changes[index]!;
      if (change.fromMs <= toMs) found.push(change);
      if (change.toMs < fromMs) break;
    }
    return found;
  }

  during(span: Span): T[] {
    return this.changesIn(span).map(({ value }) => value);
  }

  isAlways(value: T, span: Span): boolean {
    return this.changesIn(span).every((change) => change.value === value);
  }

  isNever(value: T, span: Span): boolean {
    return this.changesIn(span).every((change) => change.value !== value);
  }
}

/** Of a list in the order of time, those that may lie in a span. */
export function within<T extends Span>(list: readonly T[], { fromMs, toMs }: Span): T[] {
  let [first, end] = [list.length, list.length];
  while (first > 0 && list[first - 1]!.toMs >= fromMs) first--;
  while (end > first && list[end - 1]!.fromMs > toMs) end--;
  return list.slice(first, end);
}
