// Keeps a long series small by keeping, of each column of a chart, only the items that show.

/** A grid has from half as many columns as this to all of them, so none is wider than a pixel. */
export const FINEST = 1440;
/** A shorter series is kept whole. */
const MOST_ITEMS = 10_000;
/** Of all series that share a `Shelf`. */
const MOST_SHELVED = 300_000;

/** Numbers the columns of a range. Widths are powers of two, so a later, wider grid only joins columns. */
export function gridOf(low: number, high: number, columns: number): (at: number) => number {
  const width = 2 ** Math.ceil(Math.log2(Math.max(high - low, 1e-6) / columns));
  // Upwards, which leaves a train that has not yet moved in a column of its own.
  return (at) => Math.ceil(at / width);
}

/** The places of the least and the greatest, among the items that have a measure. */
export function extremes<T>(
  items: readonly T[],
  measure: (item: T) => number | string | undefined,
): number[] {
  let [lowAt, highAt] = [0, 0];
  let low, high;
  for (let at = 0; at < items.length; at++) {
    const value = measure(items[at]!);
    if (value === undefined) continue;
    if (low === undefined || value < low) [low, lowAt] = [value, at];
    if (high === undefined || value > high) [high, highAt] = [value, at];
  }
  return [lowAt, highAt];
}

/**
 * Keeps each column's first and last items, and those whose places `pick` gives. The item after a
 * picked one stays too, because it shows how long that lasted.
 */
export function thin<T>(
  items: readonly T[],
  columnOf: (item: T) => number,
  pick: (column: T[]) => number[],
  onDropped?: (dropped: T, lastKept: T) => void,
): T[] {
  const kept: T[] = [];
  for (let from = 0, to: number; from < items.length; from = to) {
    const own = columnOf(items[from]!);
    for (to = from + 1; to < items.length && !(columnOf(items[to]!) > own);) to++;
    const column = items.slice(from, to);
    const picked = column.length > 2 ? pick(column) : [];
    column.forEach((item, at) => {
      if (at === 0 || at === column.length - 1 || picked.includes(at) || picked.includes(at - 1))
        kept.push(item);
      else onDropped?.(item, kept.at(-1)!);
    });
  }
  return kept;
}

/** A list that thins itself as it grows. */
export class Series<T> {
  items: T[] = [];
  isThinned = false;
  private most = MOST_ITEMS;

  constructor(
    private readonly shelf: Shelf,
    private readonly thinned: (items: T[], columns: number) => T[],
  ) {
    shelf.series.add(this);
  }

  push(item: T): void {
    this.items.push(item);
    const isShelved = this.shelf.series.has(this);
    if (this.items.length > this.most) this.thin(isShelved ? this.shelf.columns : FINEST);
    if (isShelved) this.shelf.grow();
  }

  thin(columns: number): void {
    const kept = this.thinned(this.items, columns);
    this.isThinned ||= kept.length < this.items.length;
    this.items = kept;
    this.most = Math.max(MOST_ITEMS, 2 * kept.length);
  }
}

/** Bounds many series together, by giving them fewer columns. One that is taken off it keeps them all. */
export class Shelf {
  readonly series = new Set<Pick<Series<unknown>, 'thin'> & { items: readonly unknown[] }>();
  columns = FINEST;
  private room = MOST_SHELVED;

  grow(): void {
    if (--this.room > 0) return;
    for (
      let isFirst = true;
      this.count() > MOST_SHELVED / 2 && (isFirst || this.columns > 1);
      isFirst = false
    ) {
      if (!isFirst) this.columns /= 2;
      for (const series of this.series) series.thin(this.columns);
    }
    const count = this.count();
    this.room = Math.max(MOST_SHELVED - count, count);
  }

  private count(): number {
    return [...this.series].reduce((sum, { items }) => sum + items.length, 0);
  }
}
