// Whether a unit may be up and working, by what the rig has done to its power, its sides and its orders.
import type { Delivery, Rig, Value, Values } from 'safeside';
import { Possible, truths } from './possible.js';

/** The loss of a side may take this much longer to show than that of the power. */
const SIDE_LOSS_MS = 50;
/** After the order to restart it permits nothing for at least so long. */
const HELD_MS = 1000;

/** `toMs` is Infinity while the write is under way. Its delivery brings a second call, with the same `fromMs`. */
type PinListener = (value: Value, fromMs: number, toMs: number) => void;

export class UnitState {
  readonly marginMs: number;
  readonly recoveryMs: number;
  /** These two include the margin. */
  readonly idleMs: number;
  readonly answerMs: number;
  readonly power = new Possible(true);
  readonly sides = [new Possible(true), new Possible(true)] as const;
  /** An earlier scenario may have left it stopped, or on data that is out of use. */
  readonly running = new Possible(true, false);
  readonly inUse = new Possible(true, false);
  /** The safe state may have only just given it its power back, and it may take until then to start. */
  startedMs: number;
  /** Until then it may show what was so before the latest order. */
  orderedMs = -Infinity;
  private readonly restartMs: number;
  private readonly restarting = new Possible(false);
  private readonly held = new Possible(false);
  private readonly pins = new Map<string, Possible<Value>>();
  private readonly writes = new Map<string, { value: Value; fromMs?: number }>();
  private readonly listeners = new Map<string, PinListener>();

  constructor(
    private readonly rig: Rig,
    readonly name: string,
  ) {
    this.marginMs = this.timeOf('timing-margin');
    this.recoveryMs = this.timeOf('recovery-time');
    this.idleMs = this.timeOf('idle-time') + this.marginMs;
    this.answerMs = this.timeOf('answer-time') + this.marginMs;
    this.restartMs = this.timeOf('restart-time');
    const startMs = this.timeOf('start-time');
    this.startedMs = rig.now() + startMs;
    this.followSwitch('power-cut', this.power, this.idleMs, startMs);
    this.followSwitch('fail-side-a', this.sides[0], this.idleMs + SIDE_LOSS_MS, this.restartMs);
    this.followSwitch('fail-side-b', this.sides[1], this.idleMs + SIDE_LOSS_MS, this.restartMs);
  }

  timeOf(parameter: string): number {
    return this.rig.parameter(`${this.name}.${parameter}`, 'ms');
  }

  /** One of the rig's switches, which is off until it is set. */
  pin(pin: string): Possible<Value> {
    return this.pins.get(pin) ?? this.pins.set(pin, new Possible<Value>(false)).get(pin)!;
  }

  onPin(pin: string, listener: PinListener): void {
    this.listeners.set(pin, listener);
  }

  write(values: Values, delivery?: Delivery): void {
    const nowMs = this.rig.now();
    for (const [signal, value] of Object.entries(values)) {
      if (!signal.startsWith(`${this.name}.`)) continue;
      const pin = signal.slice(this.name.length + 1);
      const { value: before = false, fromMs } = this.writes.get(pin) ?? {};
      if (!delivery && value !== before) {
        this.writes.set(pin, { value, fromMs: nowMs });
        this.pin(pin).add(value, nowMs);
        this.listeners.get(pin)?.(value, nowMs, Infinity);
      } else if (delivery && !delivery.isStopped && value === before && fromMs !== undefined) {
        const toMs = Math.max(delivery.toMs, nowMs);
        this.writes.set(pin, { value });
        this.pin(pin).set(toMs, value);
        this.listeners.get(pin)?.(value, fromMs, toMs);
      }
    }
  }

  /** An order to restart reached it between these times, or may have. */
  restart(fromMs: number, toMs: number, isSure: boolean): void {
    const idleMs = toMs + this.idleMs;
    this.restarting.add(true, fromMs, idleMs + this.restartMs);
    if (!isSure) return;
    this.held.set(idleMs, true);
    this.held.set(Math.max(idleMs, fromMs + HELD_MS - this.marginMs), false);
  }

  /** It has shown that it works, which settles what was not known. */
  noteWorking(nowMs: number): void {
    this.startedMs = Math.min(this.startedMs, nowMs);
    if (nowMs < this.orderedMs) return;
    for (const state of [this.running, this.inUse])
      if (state.may(true, Number.MAX_VALUE) && state.may(false, Number.MAX_VALUE))
        state.set(nowMs - this.recoveryMs, true);
  }

  mayBeUp(fromMs: number, toMs = fromMs): boolean {
    return this.power.may(true, fromMs, toMs) && this.sides.some((side) => side.may(true, fromMs, toMs));
  }

  /** Nothing in this scenario can have restarted it, or kept it from speaking. */
  isUp(fromMs: number, toMs = fromMs): boolean {
    return (
      this.power.is(true, fromMs, toMs) &&
      this.restarting.is(false, fromMs, toMs) &&
      this.sides.some((side) => side.is(true, fromMs, toMs))
    );
  }

  /** Whether it was free to leave the safe side. After a `start` it has its recovery time. */
  works(fromMs: number, toMs: number): boolean[] {
    const states = [this.running, this.inUse];
    return truths(
      this.mayBeUp(fromMs, toMs) &&
        this.held.may(false, fromMs, toMs) &&
        states.every((state) => state.may(true, fromMs, toMs)),
      fromMs < this.startedMs ||
        !this.isUp(fromMs, toMs) ||
        states.some((state) => !state.is(true, fromMs - this.recoveryMs, toMs)),
    );
  }

  private followSwitch(pin: string, part: Possible<boolean>, lossMs: number, returnMs: number): void {
    this.onPin(pin, (isOff, fromMs, toMs) => {
      part.set(fromMs, true, false);
      if (toMs < Infinity) part.set(toMs + (isOff ? lossMs : returnMs + this.marginMs), !isOff);
    });
  }
}
