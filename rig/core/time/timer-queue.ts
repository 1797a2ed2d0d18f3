// A binary heap of actions, by time and then by the order of adding.
import type { Timer } from './clock.js';

class Entry implements Timer {
  constructor(
    readonly timeMs: number,
    readonly order: number,
    public action: (() => void) | undefined,
  ) {}

  cancel(): void {
    this.action = undefined;
  }

  precedes(other: Entry): boolean {
    return this.timeMs < other.timeMs || (this.timeMs === other.timeMs && this.order < other.order);
  }
}

export class TimerQueue {
  private readonly heap: Entry[] = [];
  private added = 0;

  add(timeMs: number, action: () => void): Timer {
    if (Number.isNaN(timeMs)) throw new RangeError('A timer needs a time');
    const { heap } = this;
    const entry = new Entry(timeMs, this.added++, action);
    let index = heap.length;
    while (index > 0 && entry.precedes(heap[(index - 1) >> 1]!)) {
      heap[index] = heap[(index - 1) >> 1]!;
      index = (index - 1) >> 1;
    }
    heap[index] = entry;
    return entry;
  }

  /** Infinity when nothing is pending. */
  nextTimeMs(): number {
    while (this.heap.length > 0 && !this.heap[0]!.action) this.removeFirst();
    return this.heap[0]?.timeMs ?? Infinity;
  }

  /** Runs the action whose time `nextTimeMs` has just given. */
  runNext(): void {
    this.removeFirst().action?.();
  }

  private removeFirst(): Entry {
    const { heap } = this;
    const first = heap[0]!;
    const last = heap.pop()!;
    if (heap.length === 0) return first;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.precedes(heap[child]!)) child++;
      if (!heap[child]!.precedes(last)) break;
      heap[index] = heap[child]!;
      index = child;
    }
    heap[index] = last;
    return first;
  }
}
