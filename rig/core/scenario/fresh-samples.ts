// Waits for new samples of inputs: for a step that reads one, and before a stimulus whose response will be timed.
import type { Connection } from '../bench.js';
import type { Observations } from './observations.js';
import { FRESH_MS, isValue, type Signal, type Value, type Values } from '../signals/signal.js';
import { after, type Timers } from '../time/clock.js';
import type { Abort } from './abort.js';

/** An input that the rig can ask for is read again when its last sample is older than this. */
const ASK_AFTER_MS = 50;
/** The stimulus needs some time to leave. */
const MARGIN_MS = 30;

/** What a check can count from, besides a write of an output. */
export const A_FAULT = '';

export class FreshSamples {
  /** `timed` has the inputs whose response to each stimulus is timed. Without it, any of `observed` may be. */
  constructor(
    private readonly timers: Timers,
    private readonly abort: Abort,
    private readonly observations: Observations,
    private readonly connections: ReadonlyMap<string, Connection>,
    private readonly timed: ReadonlyMap<string, ReadonlySet<Signal>> | undefined,
    private readonly observed: readonly Signal[],
  ) {}

  /** Waits for a new value of each signal, and gives those that came in time. `isAnyNew` takes a sample that began earlier too. */
  next(names: string[], patienceMs: number, isAnyNew = false): Promise<Values> {
    const sinceMs = this.timers.now();
    const seen: Record<string, Value> = {};
    return this.abort.until((resolve) => {
      const timer = after(this.timers, names.length > 0 ? patienceMs : 0, () => resolve(seen));
      const stop = this.observations.watch(({ fromMs, values }) => {
        if (fromMs < sinceMs && !isAnyNew) return;
        for (const name of names) if (isValue(values[name])) seen[name] = values[name];
        if (names.every((name) => name in seen)) resolve(seen);
      });
      return () => {
        timer.cancel();
        stop();
      };
    });
  }

  /**
   * Looks again at old inputs, so that an earlier change is not taken for a response to these stimuli.
   * Undefined when every sample is fresh already, so that the stimulus leaves at once. `pulseFromMs` is
   * when the pulse began, if this ends one.
   */
  before(stimuli: readonly string[], pulseFromMs = -Infinity): Promise<unknown> | undefined {
    const { timed } = this;
    const inputs = timed ? stimuli.flatMap((name) => [...(timed.get(name) ?? [])]) : this.observed;
    const old = inputs.filter((input) => this.askIfOld(input, pulseFromMs));
    if (old.length === 0) return undefined;
    return this.next(
      old.map(({ name }) => name),
      Math.max(...old.map(({ maxGapMs }) => maxGapMs)),
      true,
    );
  }

  /** Gives whether it is worth waiting for. */
  private askIfOld(input: Signal, pulseFromMs: number): boolean {
    const { name, link, maxGapMs, freshMs = FRESH_MS, isSparse, isCount } = input;
    const [connection, nowMs, isTimed] = [
      this.connections.get(link!),
      this.timers.now(),
      this.timed !== undefined,
    ];
    if (input.isOnDemand) return isTimed && connection!.driver.sample!(name);
    // The frame that changes one of these shows that the old value stood until then.
    if (!connection || isSparse || isCount || connection.channel.hasOutage) return false;
    const latest = this.observations.latestOf(name, nowMs - maxGapMs);
    if (!latest) return false;
    const isOld = nowMs - latest.fromMs > freshMs - MARGIN_MS;
    const isWorthAsking = isTimed ? nowMs - latest.toMs > ASK_AFTER_MS : isOld;
    if (isWorthAsking && connection.driver.sample?.(name)) return true;
    // A wait for a cyclic frame would lengthen a pulse.
    return isOld && isTimed && nowMs - pulseFromMs > maxGapMs;
  }
}
