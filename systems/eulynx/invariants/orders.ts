// What an element must be doing, by the commands that it has been given.
import type { Timers } from 'safeside';
import type { Heard } from 'safeside/protocols';
import type { Passing } from './connection.js';
import type { Order, Sort } from './sorts.js';

/** It is not known which command it last took. */
export const EITHER = 'either';
/** An invariant sees only what lasts for longer than a scan. */
const SHOWN_MS = 60;

export class Orders {
  /** It has been given the first of its sort's commands. `order` is as it was before. */
  onCommand: (before: string, pdu: Passing) => void = () => {};
  private readonly values = new Map<Order, string>();
  private readonly waiting = new Map<Order, { value: string; isTaken: () => boolean }>();
  /** Those that it was given after a telegram for which it may have left the handshake. */
  private readonly atRisk = new Set<Order>();
  private commandedMs = -Infinity;

  constructor(
    private readonly sort: Sort,
    private readonly timers: Timers,
  ) {}

  /** Whether the first of its sort's commands has only just reached it, or may be about to. */
  get isCommanded(): boolean {
    return this.timers.now() < this.commandedMs || this.waiting.has(this.sort.orders[0]!);
  }

  valueOf(order = this.sort.orders[0]!): string {
    return this.values.get(order) ?? EITHER;
  }

  give({ name, fields }: Heard, pdu: Passing, isTaken: () => boolean, isAtRisk: boolean): void {
    const order = this.sort.orders.find(({ telegram }) => telegram === name);
    if (!order) return;
    const before = this.valueOf(order);
    const value =
      (fields.darkness !== 'dark' && order.values.find((one) => one === fields[order.field])) || EITHER;
    if (value !== before) this.values.delete(order);
    if (isAtRisk) this.atRisk.add(order);
    this.waiting.set(order, { value, isTaken });
    this.settle(pdu.toMs);
    if (order === this.sort.orders[0]) this.onCommand(before, pdu);
  }

  settle(atMs = this.timers.now()): void {
    for (const [order, { value, isTaken }] of this.waiting) {
      if (!isTaken()) continue;
      this.waiting.delete(order);
      this.values.set(order, value);
      if (order !== this.sort.orders[0]) continue;
      this.commandedMs = atMs + SHOWN_MS;
      this.timers.at(this.commandedMs, () => {});
    }
  }

  /** The handshake has ended, or may have. */
  release(isSure: boolean): void {
    for (const order of this.sort.orders) {
      if (this.atRisk.has(order) || (order.released && order.released !== this.valueOf(order)))
        this.values.delete(order);
      if (order.released && isSure) this.values.set(order, order.released);
    }
    if (isSure) this.waiting.clear();
    this.atRisk.clear();
  }

  /** It has lost its power, or may have. */
  restart(isSure: boolean): void {
    this.waiting.clear();
    this.values.clear();
    for (const order of isSure ? this.sort.orders : []) this.values.set(order, order.waking);
  }
}
