// The reference controller of docs/interfaces/atc-logic-controller.md.
import { agreed } from '../../supervision/voter.js';
import type { Circuit } from '../circuits.js';
import { stoppingPoint } from '../ground/stopping-point.js';
import { LanDevice } from '../lan-device.js';
import { NUMBERS, onSides, perCircuit, SITE, siteCircuits } from '../site.js';

/** The stopping point for a train outside the area, and then for one on each circuit. */
export type Orders = number[];

const NO_ORDERS: Orders = [0, ...NUMBERS.map(() => 0)];

export class LogicController extends LanDevice {
  protected readonly dropPercent = this.context.parameter('drop-level', '%');
  protected readonly pickUpPercent = this.context.parameter('pick-up-level', '%');
  protected readonly pickUpMs = this.context.parameter('pick-up-time', 'ms');
  private readonly circuits = siteCircuits();
  /** How long each circuit's level has been high enough. */
  private highMs: number[] = [];
  private published = '';

  protected powerUp(): void {
    this.highMs = NUMBERS.map(() => 0);
  }

  protected scan(elapsedMs: number): void {
    this.highMs = this.highMs.map((highMs, index) => {
      const thresholdPercent = highMs >= this.pickUpMs ? this.dropPercent : this.pickUpPercent;
      return Number(this.input(`level-${index + 1}`) ?? 0) >= thresholdPercent ? highMs + elapsedMs : 0;
    });
    const orders = this.vote(
      [1, 2, 3].map((channel) => this.channel(String(this.pins.get(`channel-${channel}`)))),
    );
    if (this.published === (this.published = orders.join())) return;
    this.pins.set(
      onSides({
        version: SITE.version,
        entry: orders[0]!,
        ...perCircuit('stop', (number) => orders[number]!),
      }),
    );
  }

  /** Two channels must agree in every order. */
  protected vote(results: (Orders | undefined)[]): Orders {
    return agreed(results, String) ?? NO_ORDERS;
  }

  protected isClear({ block }: Circuit): boolean {
    return this.circuits.every(
      (circuit, index) => circuit.block !== block || this.highMs[index]! >= this.pickUpMs,
    );
  }

  protected onward({ next }: Circuit): Circuit | undefined {
    const chosen =
      next.length > 1
        ? next.find(({ ways }) => ways.at(-1)!.segment.track.name === this.input('route'))
        : next[0];
    return this.circuits.find((circuit) => circuit === chosen);
  }

  /** The stopping point that the next area offers, or 0. */
  protected beyond(): number {
    return Number(this.input('beyond') ?? 0);
  }

  /** What one channel works out, with whatever fault the fixture has put into it. */
  private channel(fault: string): Orders | undefined {
    if (fault === 'dead') return undefined;
    const isClear = (circuit: Circuit): boolean =>
      fault === 'too-far' || (fault !== 'too-near' && this.isClear(circuit));
    const stops = this.circuits.map((circuit) => {
      const stop = stoppingPoint(circuit, { isClear, onward: (one) => this.onward(one) }, Infinity);
      return (stop.next.some((next) => !this.circuits.includes(next)) && this.beyond()) || stop.code;
    });
    return [isClear(this.circuits[0]!) ? stops[0]! : 0, ...stops];
  }
}
