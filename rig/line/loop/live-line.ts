// Runs a railway on a scenario's clock, with devices in its loop. A breach fails the scenario.
import type { Simulation } from '../../core/scenario/simulation.js';
import { every, type Timer } from '../../core/time/clock.js';
import { InputError, messageOf } from '../../core/input-error.js';
import { UNREADABLE, type Signal, type Value, type Values } from '../../core/signals/signal.js';
import { formatDuration } from '../../core/signals/units.js';
import { recorder } from '../recorder.js';
import type { Railway } from '../running/railway.js';
import type { MessageMark } from '../../core/checks/sequence-rules.js';
import type { Coupling, Port } from './coupling.js';

const STALE_CHECK_MS = 20;

interface Watched {
  signal: Signal;
  isTruth: boolean;
  listener: (value: Value | undefined) => void;
  value?: Value;
  seenMs: number;
}

/** Sends each set of values once the one before has been delivered. Those that wait are joined, unless that would lose a pulse. */
function inOrder(send: (values: Values) => Promise<unknown>): (values: Values) => void {
  const queue: Values[] = [];
  const drain = async (): Promise<void> => {
    for (; queue[0]; queue.shift()) await send(queue[0]);
  };
  return (values) => {
    const last = queue.length > 1 ? queue.at(-1) : undefined;
    if (last && Object.keys(values).every((name) => typeof last[name] !== 'boolean'))
      queue[queue.length - 1] = { ...last, ...values };
    else if (queue.push(values) === 1) void drain();
  };
}

export class LiveLine {
  /** Those that are in the loop. */
  readonly devices = new Set<string>();
  readonly passings: MessageMark;
  private readonly watched: Watched[] = [];
  private readonly startMs: number;
  private timer: Timer | undefined;
  private isActing = false;

  constructor(
    readonly railway: Railway,
    private readonly simulation: Simulation,
    private readonly isDryRun: boolean,
  ) {
    this.startMs = railway.now();
    const passings = simulation.messages('line.passings');
    this.passings = passings.mark();
    if (isDryRun) return;
    railway.listeners.push({
      passed: (train, { signal }) =>
        signal && passings.publish({ signal: signal.name, train: train.name }, railway.now(), railway.now()),
    });
    const record = recorder(railway, simulation);
    railway.listeners.push(record);
    simulation.watch(({ fromMs, values }) => {
      for (const watched of this.watched)
        if (values[watched.signal.name] !== undefined)
          this.hear(watched, values[watched.signal.name], fromMs);
    });
    simulation.onEnd(() => {
      this.act(() => {});
      record.finish();
    });
  }

  /** Brings the railway up to now, does something to it, and sees to what follows. */
  act<T>(action: () => T): T {
    const { railway, simulation } = this;
    if (this.isActing || this.isDryRun) return action();
    this.isActing = true;
    try {
      this.catchUp();
      return action();
    } finally {
      this.catchUp();
      this.isActing = false;
      this.timer?.cancel();
      // The clock keeps time to the microsecond, and must not wake before the event.
      if (railway.nextEventMs < Infinity)
        this.timer = simulation.timers.at(railway.nextEventMs + 0.001, () => this.act(() => {}));
      simulation.changed();
    }
  }

  /** `standing` has the present value of each output and input. */
  couple(
    coupling: Coupling,
    element: string,
    signals: ReadonlyMap<string, Signal>,
    standing: Map<string, Value>,
  ): void {
    const { timers } = this.simulation;
    if (this.watched.length === 0) every(timers, STALE_CHECK_MS, () => this.findStale());
    for (const { device } of signals.values()) this.devices.add(device);
    const added: Watched[] = [];
    const fit = (values: Values): Values => {
      try {
        const fitted: Record<string, Value> = {};
        for (const pin in values) {
          const signal = signals.get(pin);
          if (signal) fitted[signal.name] = signal.fit(values[pin]!);
        }
        return fitted;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.simulation.halt(
          `The line cannot stimulate the ${coupling.what} "${element}": ${messageOf(error)}`,
          'error',
        );
        return {};
      }
    };
    const drive = inOrder((values) => this.simulation.drive(values));
    const port: Port = {
      lagMs: 2 * Math.max(...[...signals.values()].map(({ maxGapMs }) => maxGapMs)),
      has: (pin) => signals.has(pin),
      watch: (pin, listener) =>
        added.push({
          signal: signals.get(pin)!,
          isTruth: coupling.truths.includes(pin),
          listener,
          seenMs: timers.now(),
        }),
      set: (values) => {
        const changes = Object.entries(fit(values)).filter(([name, value]) => standing.get(name) !== value);
        for (const [name, value] of changes) standing.set(name, value);
        if (changes.length > 0) drive(Object.fromEntries(changes));
      },
      send: (values) => this.simulation.feed(fit(values)),
    };
    this.act(() => {
      coupling.attach(this.railway, element, port);
      if (this.isDryRun) return;
      for (const watched of added) this.hear(watched, standing.get(watched.signal.name), watched.seenMs);
      this.watched.push(...added);
    });
  }

  private hear(watched: Watched, value: Value | undefined, seenMs: number): void {
    if (value === UNREADABLE) return;
    watched.seenMs = seenMs;
    if (value === watched.value) return;
    watched.value = value;
    this.act(() => watched.listener(value));
  }

  /** A report that a fault hides is taken on the safe side. Any other blindness spoils the simulation. */
  private findStale(): void {
    const nowMs = this.simulation.timers.now();
    for (const watched of this.watched) {
      const { name, link, maxGapMs, isSparse } = watched.signal;
      if (isSparse || nowMs - watched.seenMs <= maxGapMs) continue;
      if (!watched.isTruth && this.simulation.isExcused(link!)) this.hear(watched, undefined, watched.seenMs);
      else
        this.simulation.halt(
          `${name} went unobserved for ${formatDuration(nowMs - watched.seenMs)}, so the line could not be simulated around it.`,
          'inconclusive',
        );
    }
  }

  private catchUp(): void {
    const { railway, simulation } = this;
    // After a stall of the rig, trains must not run on past a device that had no chance to respond.
    this.findStale();
    if (simulation.signal.aborted) return;
    railway.advanceTo(simulation.timers.now());
    const { breach } = railway;
    if (!breach) return;
    const message = `The ${breach.monitor} monitor tripped ${formatDuration(breach.atMs - this.startMs)} after the line was set up: ${breach.text}.`;
    simulation.record(
      {
        type: 'breach',
        monitor: breach.monitor,
        message,
        chainageM: breach.chainageM,
        by: [...this.devices],
      },
      breach.atMs,
    );
    simulation.halt(message, 'fail');
  }
}
