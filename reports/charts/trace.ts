// What one signal did. Thinning keeps each column's extremes, rarest names and blind gaps.
import type { Value } from '../../rig/core/signals/signal.js';
import { extremes, gridOf, Series, thin, type Shelf } from './thinning.js';

/** A value, from the first sample that showed it to the last. */
export interface Stretch {
  fromMs: number;
  toMs: number;
  value: Value;
  /** Set when it stands for thinned stretches too: their lowest and highest numbers, and some other values. */
  others?: Value[];
}

/** A longer time between samples is drawn as a break in the line. */
const BLIND_MS = 600;
/** A column keeps this many values that are not numbers, the rarest first. */
const NAMES_KEPT = 4;
const NAMES_COUNTED = 256;

/** The line goes on through what is dropped, as far as the first gap, and does not pass for a steady one. */
function absorb(dropped: Stretch, kept: Stretch): void {
  if (kept.toMs !== dropped.fromMs) return;
  kept.toMs = dropped.toMs;
  if (dropped.value !== kept.value) widen(kept, dropped.value);
  for (const value of dropped.others ?? []) widen(kept, value);
}

function widen(stretch: Stretch, value: Value): void {
  // The first two are the ends of the numbers, once there is one.
  const others = (stretch.others ??= [value, value]);
  const [low, high] = others;
  if (typeof value !== 'number') {
    if (others.length < 2 + NAMES_KEPT && !others.includes(value)) others.push(value);
  } else if (typeof low === 'number' && typeof high === 'number') {
    [others[0], others[1]] = [Math.min(low, value), Math.max(high, value)];
  } else {
    others.splice(0, 1, value, value);
  }
}

export class Trace extends Series<Stretch> {
  changes = 0;
  private readonly counts = new Map<Value, number>();

  constructor(shelf: Shelf) {
    super(shelf, (stretches, columns) => this.thinOut(stretches, columns));
  }

  /** How often it took a value that is not a number. */
  timesOf(value: Value): number {
    return this.counts.get(value) ?? 1;
  }

  see(value: Value, timeMs: number): void {
    const last = this.items.at(-1);
    const isJoined = last !== undefined && timeMs - last.toMs <= BLIND_MS;
    if (isJoined) last.toMs = timeMs;
    if (!isJoined || last.value !== value) this.begin({ fromMs: timeMs, toMs: timeMs, value });
  }

  /** After a write that a fault stopped, the rig does not know what the output is. */
  end(timeMs: number): void {
    const last = this.items.at(-1);
    if (last) last.toMs = Math.min(last.toMs, timeMs);
  }

  set(value: Value, timeMs: number): void {
    this.end(timeMs);
    this.begin({ fromMs: timeMs, toMs: Infinity, value });
  }

  private begin(stretch: Stretch): void {
    const { value } = stretch;
    if (value !== this.items.at(-1)?.value) {
      this.changes++;
      if (typeof value !== 'number' && (this.counts.size < NAMES_COUNTED || this.counts.has(value)))
        this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
    }
    this.push(stretch);
  }

  private thinOut(stretches: Stretch[], columns: number): Stretch[] {
    const grid = gridOf(stretches[0]?.fromMs ?? 0, stretches.at(-1)?.fromMs ?? 0, columns);
    return thin(
      stretches,
      ({ fromMs }) => grid(fromMs),
      (column) => this.pick(column),
      absorb,
    );
  }

  private pick(column: Stretch[]): number[] {
    const names = new Map<Value, number>();
    let [gapAt, gapMs] = [0, 0];
    column.forEach(({ value, toMs }, at) => {
      if (typeof value !== 'number' && !names.has(value)) names.set(value, at);
      const blindMs = (column[at + 1]?.fromMs ?? 0) - toMs;
      if (blindMs > gapMs) [gapAt, gapMs] = [at, blindMs];
    });
    const rarest = [...names].sort(([a], [b]) => this.timesOf(a) - this.timesOf(b)).slice(0, NAMES_KEPT);
    return [
      ...extremes(column, ({ value }) => (typeof value === 'number' ? value : undefined)),
      ...rarest.map(([, at]) => at),
      gapAt,
    ];
  }
}
