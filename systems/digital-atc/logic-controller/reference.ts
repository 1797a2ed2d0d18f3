// The reference controller of docs/interfaces/atc-logic-controller.md.
import { agreed } from '../../supervision/voter.js';
import { LanDevice } from '../area/lan-device.js';
import { onSides } from '../area/sides.js';
import type { Circuit } from '../circuits.js';
import { stoppingPoint } from '../ground/stopping-point.js';

/** The stopping point for a train outside each entry, and then for one on each circuit. */
export type Orders = number[];

export class LogicController extends LanDevice {
  protected override readonly scanMs: number = 20;
  protected readonly dropPercent = this.context.parameter('drop-level', '%');
  protected readonly pickUpPercent = this.context.parameter('pick-up-level', '%');
  protected readonly pickUpMs = this.context.parameter('pick-up-time', 'ms');
  /** Since when each circuit's level has been high enough. */
  protected highMs: number[] = [];
  private published = '';

  protected powerUp(): void {
    this.highMs = this.area.circuits.map(() => Infinity);
  }

  protected scan(): void {
    const { area } = this;
    this.highMs = this.highMs.map((highMs, index) => {
      const thresholdPercent = this.isUp(index) ? this.dropPercent : this.pickUpPercent;
      const isHigh = Number(this.input(`level-${index + 1}`) ?? 0) >= thresholdPercent;
      return isHigh ? Math.min(highMs, this.timers.now()) : Infinity;
    });
    const faults = [1, 2, 3].map((channel) => String(this.pins.get(`channel-${channel}`)));
    const results = new Map<string, Orders | undefined>();
    const orders = this.vote(
      faults.map((fault) => results.getOrInsertComputed(fault, () => this.channel(fault))),
    );
    if (this.published === (this.published = orders.join())) return;
    this.send({
      version: area.version,
      ...Object.fromEntries(area.orderPins.map((pin, at) => [pin, orders[at]!])),
    });
  }

  protected send(orders: Record<string, number>): void {
    this.pins.set(onSides(orders));
  }

  /** Two channels must agree in every order. */
  protected vote(results: (Orders | undefined)[]): Orders {
    return agreed(results, String) ?? this.area.orderPins.map(() => 0);
  }

  protected isClear({ block }: Circuit): boolean {
    return this.area.circuits.every((circuit, index) => circuit.block !== block || this.isUp(index));
  }

  /** The stopping point that the next area offers, or 0. */
  protected beyond(pin: string): number {
    return Number(this.input(pin) ?? 0);
  }

  private isUp(index: number): boolean {
    return this.timers.now() - this.highMs[index]! >= this.pickUpMs;
  }

  /** What one channel works out, with whatever fault the fixture has put into it. */
  private channel(fault: string): Orders | undefined {
    if (fault === 'dead') return undefined;
    const { area } = this;
    const isClear = (circuit: Circuit): boolean =>
      !area.exits.has(circuit) && (fault === 'too-far' || (fault !== 'too-near' && this.isClear(circuit)));
    const onward = (circuit: Circuit): Circuit | undefined =>
      area.onward(circuit, area.junctions.has(circuit) && this.input(area.junctions.get(circuit)!));
    const stops = area.circuits.map((circuit) => {
      const stop = stoppingPoint(circuit, { isClear, onward }, Infinity);
      const exit = area.exits.get(onward(stop)!);
      return (exit && this.beyond(exit)) || stop.code;
    });
    const entries = [...area.entries.keys()].map((one) =>
      isClear(one) ? stops[area.circuits.indexOf(one)]! : 0,
    );
    return [...entries, ...stops];
  }
}
