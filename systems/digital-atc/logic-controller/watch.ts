// Holds every telegram of a logic controller to what it has been told, in every scenario.
import type { Invariant, Rig, Simulation, Value } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { Input, type Arrival } from '../area/input.js';
import { SIDES } from '../area/sides.js';
import { GroundWatch, type Rules } from '../area/watch.js';
import type { Circuit } from '../circuits.js';
import { DETECTION_MS } from '../layouts.js';
import { outcomesOf, type Allowed, type Possibilities } from './allowed.js';
import { Occupancy, type Thresholds } from './occupancy.js';

const RULES: Rules = {
  'too far': ['No stopping point is further than its inputs and its vote allow', 'safety'],
  'too near': ['No stopping point is held back without cause', 'timing'],
  version: ['Its orders have the version of its area', 'safety'],
};

export const invariants: Invariant[] = SIDES.map((side) => ({
  name: `It sends its orders every 160 ms on side ${side}`,
  concern: 'protocol',
  sent: [`${side}-version`, [`${DETECTION_MS} ms`, 'jitter']],
}));

/** The watchers of each scenario by device, for its steps to ask. */
export const watches = new WeakMap<Simulation, Map<string, ControllerWatch>>();

const fits = (orders: number[], allowed: Allowed): boolean =>
  orders.every((code, at) => allowed[at]!.includes(code));

export class ControllerWatch extends GroundWatch {
  private readonly limits: Thresholds;
  private readonly occupancy: Map<string, Occupancy>;
  /** Circuits that are one block are clear only together. */
  private readonly blocks: Map<Circuit, Occupancy[]>;
  private readonly fields: string[];
  private readonly latest = new Map<string, { orders: number[]; fromMs: number }>();

  constructor(rig: Rig, simulation: Simulation, device: string) {
    super(rig, simulation, device);
    const { area } = this;
    this.limits = {
      drop: rig.parameter(`${device}.drop-level`, '%'),
      pickUp: rig.parameter(`${device}.pick-up-level`, '%'),
      pickUpMs: this.ms('pick-up-time'),
      responseMs: this.ms('response-time'),
      staleMs: this.ms('stale-time'),
    };
    this.occupancy = new Map(
      Object.entries(area.perCircuit('level', () => new Occupancy(this.limits, this.beganMs))),
    );
    const all = [...this.occupancy.values()];
    this.blocks = new Map(
      area.circuits.map((one) => [one, all.filter((_, at) => area.circuits[at]!.block === one.block)]),
    );
    this.fields = [...area.entries.values(), ...area.circuits.map((_, at) => `circuits[${at}].stop`)];
    watches.getOrInsert(simulation, new Map()).set(device, this);
    this.listen('orders', { 'channel-1': 'sound', 'channel-2': 'sound', 'channel-3': 'sound' }, RULES);
  }

  /** The orders that it must be giving now, unless it may still be changing them. */
  get required(): number[] | undefined {
    const nowMs = this.simulation.timers.now();
    const [only, other] = outcomesOf(this.area, this.possibleAt(nowMs, nowMs));
    const isSettled = !other && nowMs > this.awakeMs && only!.every((codes) => new Set(codes).size === 1);
    return isSettled ? only!.map(([code]) => code!) : undefined;
  }

  protected hear(values: [string, Value][], arrival: Arrival): void {
    const { staleMs, responseMs } = this.limits;
    for (const [pin, value] of values)
      if (this.occupancy.has(pin)) this.occupancy.get(pin)!.hear(Number(value), arrival);
      else this.inputs.getOrInsertComputed(pin, () => new Input(staleMs - responseMs)).hear(value, arrival);
  }

  protected override restart(hasForgotten: boolean): void {
    super.restart(hasForgotten);
    for (const circuit of this.occupancy.values()) circuit.restart(hasForgotten);
  }

  protected judge(side: string, raws: Raws, fromMs: number, toMs: number): void {
    const { area, limits } = this;
    const [orders, before] = [this.fields.map((field) => Number(raws[field])), this.latest.get(side)];
    this.latest.set(side, { orders, fromMs });
    const sinceMs = this.causedFrom(fromMs, limits.responseMs);
    if (sinceMs <= this.beganMs) return;
    const isStarting = sinceMs <= this.awakeMs;
    if (isStarting && !orders.some(Boolean)) return;
    // Orders are sent at once on a change, so the last ones stood until these came.
    const hasStood = before && !isStarting && fromMs - before.fromMs <= DETECTION_MS + 1;
    const known = this.possibleAt(fromMs, toMs);
    const outcomes = outcomesOf(area, known);
    const wrong = [orders, ...(hasStood ? [before.orders] : [])].find(
      (one) => !outcomes.some((allowed) => fits(one, allowed)),
    );
    const stops = (wrong ?? orders).join(' ');
    const fields = wrong
      ? { allowed: describe(outcomes), breach: this.isSafe(wrong, known) ? 'too near' : 'too far' }
      : { version: Number(raws.version), breach: raws.version === area.version ? undefined : 'version' };
    this.publish(`side ${side}`, { orders: stops, ...fields }, fromMs, toMs);
  }

  /** Whether they would be right if more were occupied or stale. */
  private isSafe(orders: number[], known: Possibilities): boolean {
    const wary = outcomesOf(this.area, {
      ...known,
      mayBeOccupied: () => true,
      valuesOf: (pin) => [...known.valuesOf(pin), ...(pin.startsWith('channel') ? [] : [undefined])],
    });
    const hasMajority = outcomesOf(this.area, known).some((allowed) => allowed.flat().some(Boolean));
    return (
      hasMajority &&
      wary.some((allowed) =>
        fits(
          orders,
          allowed.map((codes) => [0, ...codes]),
        ),
      )
    );
  }

  private possibleAt(fromMs: number, nowMs: number): Possibilities {
    const sinceMs = this.causedFrom(fromMs, this.limits.responseMs);
    return {
      mayBeClear: (circuit) => this.blocks.get(circuit)!.every((one) => one.mayBeClear(sinceMs, nowMs)),
      mayBeOccupied: (circuit) => this.blocks.get(circuit)!.some((one) => one.mayBeOccupied(sinceMs, nowMs)),
      valuesOf: (pin) => this.since(pin, sinceMs),
    };
  }
}

const describe = (outcomes: Allowed[]): string =>
  outcomes.map((allowed) => allowed.map((codes) => [...new Set(codes)].join('/')).join(' ')).join(', or ');
