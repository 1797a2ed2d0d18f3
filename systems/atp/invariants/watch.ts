// Holds each status of a unit against what a good one may show, given the frames that have reached it.
import type { Delivery, Interval, MessageStream, Rig, Sample, Simulation, Value, Values } from 'safeside';
import { UNREADABLE } from 'safeside';
import { sequenceGuard } from 'safeside/protocols';
import { SPOT_WINDOW, type Word } from '../layouts.js';
import type { Allowances } from '../parameters.js';
import { isContinuous, type System } from '../protection.js';
import type { Vehicle } from '../vehicle.js';
import { Expectation, type Envelope } from './expectation.js';
import { EXPECTED, expectedOf, outputsOf } from './invariants.js';
import { Motion } from './motion.js';
import { MAYBE, NO, YES } from './truth.js';

/** No status is older than this when it is judged. */
const KEPT_MS = 10_000;

export class UnitWatch {
  /** That of the latest valid word. */
  counter: [value: number, modulus: number] | undefined;
  private readonly motion: Motion;
  private readonly stream: MessageStream;
  private readonly outputs: [pin: keyof Envelope, signal: string][];
  private readonly failed = [NO, NO, NO];
  private readonly switches = new Map<string, number>();
  private readonly excesses = new Map<string, number>();
  private guards = [sequenceGuard(), sequenceGuard()];
  private history: { atMs: number; envelope: Envelope }[] = [];
  /** There is none until the power has been cut, since the unit may remember anything. */
  private expectation: Expectation | undefined;
  private isCut = false;
  private poweredMs = Infinity;

  constructor(
    rig: Rig,
    private readonly simulation: Simulation,
    private readonly device: string,
    private readonly system: System,
    private readonly allowed: Allowances,
  ) {
    this.motion = new Motion(allowed);
    this.stream = simulation.messages(`${device}.${EXPECTED}`);
    this.outputs = outputsOf(system).map((pin) => [pin, `${device}.${pin}`]);
    for (const [, signal] of this.outputs) if (rig.has(signal)) rig.observe(signal);
    for (const link of new Set([device, `${device}.vehicle`].map((name) => rig.link(name).name)))
      simulation.overhear(link, (frame, direction) => direction === 'to-device' && this.hear(link, frame));
    simulation.overhearWrites((values, delivery) => this.noteFixture(values, delivery));
    simulation.overhearSamples((sample) => this.judge(sample));
    rig.always(device, expectedOf(system));
  }

  private hear(link: string, frame: Buffer): void {
    const { expectation, simulation, device } = this;
    const { values = {}, counter } = simulation.decode(link, frame) ?? {};
    const own: Record<string, Value> = {};
    for (const name in values)
      if (name.startsWith(`${device}.`)) own[name.slice(device.length + 1)] = values[name]!;
    const isVehicle = 'pulses' in own;
    if (!expectation || !(isVehicle || Object.keys(own).length > 0)) return;
    const window = isVehicle || isContinuous(this.system) ? undefined : SPOT_WINDOW;
    if (counter && !this.guards[Number(isVehicle)]!(...counter, window)) return;
    const nowMs = simulation.timers.now();
    if (isVehicle) expectation.hearVehicle(own as Vehicle, nowMs);
    else {
      expectation.hearWord(own as Word, nowMs);
      this.counter = counter;
    }
    this.note(expectation);
  }

  /** A switch may have moved as its write begins, and surely has once that is delivered. */
  private noteFixture(values: Values, delivery?: Delivery): void {
    const { device, switches } = this;
    const cut = values[`${device}.power-cut`];
    if (cut === true) [this.isCut, this.expectation, this.poweredMs] = [true, undefined, Infinity];
    if (cut === false && this.isCut) {
      this.expectation ??= new Expectation(this.system, this.allowed, this.motion, this.failed);
      if (delivery) [this.isCut, this.poweredMs] = [false, delivery.toMs];
      this.history = [];
      this.note(this.expectation);
    }
    if (!this.system.votes || `${device}.pulses` in values) return;
    for (const index of this.failed.keys()) {
      const truths = ['stop', 'upset'].map((sort) => {
        const name = `${device}.${sort}-channel-${index + 1}`;
        const [before = NO, wanted] = [switches.get(name), values[name] ? YES : NO];
        if (name in values)
          switches.set(name, before === wanted || (delivery && !delivery.isStopped) ? wanted : MAYBE);
        return switches.get(name) ?? NO;
      });
      const isChanged = this.failed[index] !== (this.failed[index] = Math.max(...truths));
      if (isChanged && this.expectation) this.note(this.expectation);
    }
  }

  private note(expectation: Expectation): void {
    const atMs = this.simulation.timers.now();
    if (atMs - (this.history[0]?.atMs ?? atMs) > 2 * KEPT_MS)
      this.history = this.history.slice(this.history.findLastIndex((one) => one.atMs < atMs - KEPT_MS));
    this.history.push({ atMs, envelope: expectation.at(atMs) });
  }

  private judge({ values, fromMs }: Sample): void {
    const { expectation, allowed } = this;
    const shown = this.outputs.filter(([, signal]) => (values[signal] ?? UNREADABLE) !== UNREADABLE);
    if (!expectation || shown.length === 0 || fromMs < this.poweredMs) return;
    if (expectation.wokeMs === Infinity) {
      expectation.wokeMs = this.simulation.timers.now();
      this.guards = [sequenceGuard(), sequenceGuard()];
    }
    if (this.simulation.timers.now() - this.history.at(-1)!.atMs >= 1) this.note(expectation);
    // It may show what it had decided at any time within its response time.
    const oldestMs = fromMs - allowed.responseMs - allowed.latencyMs;
    const recent = this.history.slice(
      Math.max(
        0,
        this.history.findLastIndex(({ atMs }) => atMs <= oldestMs),
      ),
    );
    for (const [output, signal] of shown) {
      const value = values[signal]!;
      const { excess, words } = compare(
        output,
        value,
        recent.map(({ envelope }) => envelope[output]),
      );
      if (excess === this.excesses.get(output)) continue;
      this.excesses.set(output, excess);
      this.stream.publish({ output, shown: value, allowed: words(), excess }, fromMs);
    }
  }
}

/** The excess is 1 for a value that is too high or none of those listed, and -1 for one that is too low. */
function compare(
  output: keyof Envelope,
  value: Value,
  dues: Envelope[keyof Envelope][],
): { excess: number; words: () => string } {
  if (output === 'reason' || output === 'outvoted') {
    const lists: Value[][] = dues;
    return {
      excess: Number(!lists.some((list) => list.includes(value))),
      words: () => [...new Set(lists.flat())].join(' or '),
    };
  }
  let [low, high] = [Infinity, -Infinity];
  for (const due of dues as Interval[]) [low, high] = [Math.min(low, due[0]), Math.max(high, due[1])];
  const ends = (): Value[] =>
    [...new Set([low, high])].map((end) => (typeof value === 'boolean' ? end > 0 : end));
  return {
    excess: Number(Number(value) > high) - Number(Number(value) < low),
    words: () => ends().join(' to '),
  };
}
