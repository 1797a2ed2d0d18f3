import { InputError } from '../rig/core/input-error.js';
import { formatValue, isWired, type Value } from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { formatDuration, parseAmount } from '../rig/core/signals/units.js';
import { Backstage } from './backstage.js';
import { Faults } from './faults.js';
import { LineScene } from './line.js';
import { Measuring } from './measuring.js';
import type { Binding } from './names.js';
import { USUAL_WAIT, StepArguments, type Duration, type State } from './step-arguments.js';

/**
 * All that a step can do to a bench. Signals, values and limits are written as in a feature. A check
 * that does not pass ends its scenario, and catching its error does not change the verdict.
 */
export class Rig {
  readonly faults: Faults;
  readonly measuring: Measuring;
  /** @internal */
  readonly line: LineScene;
  /** @internal */
  readonly backstage: Backstage;
  private readonly args: StepArguments;

  constructor(
    private readonly context: ScenarioContext,
    private readonly binding: Binding,
  ) {
    this.args = new StepArguments(context, binding);
    this.faults = new Faults(this, context, this.args);
    this.backstage = new Backstage(context, this.args);
    this.line = new LineScene(this, context, this.args);
    this.measuring = new Measuring(this, context, this.args);
  }

  /** The devices that the scenario's `@needs` tags chose. */
  get chosen(): { name: string; kind?: string }[] {
    const { devices } = this.context.plan;
    const tagged =
      this.binding.size > 0
        ? this.binding.values()
        : [...devices.values()].flatMap(({ name, isStandIn }) => (isStandIn ? name : []));
    return [...tagged].map((name) => devices.get(name)!);
  }

  /** Whether the bench has a wire for this signal. The evidence names an input that a step went without. */
  has(name: string): boolean {
    const signal = this.args.signal(name);
    if (!isWired(signal) && signal.direction === 'from-device')
      this.backstage.journal?.record({
        type: 'notice',
        message: `The bench has no wire for ${signal.name}, so steps that would also check it did not.`,
      });
    return isWired(signal);
  }

  /** A device's parameter, such as `K1.pick-up-time`, in this unit. */
  parameter(name: string, unit: string): number {
    return parseAmount(this.args.parameter(name), unit);
  }

  milliseconds(duration: Duration): number {
    return this.args.milliseconds(duration);
  }

  /** What the rig last set an output to. */
  driven(signal: string): Value {
    return this.context.driven(this.args.use(signal, 'to-device'));
  }

  /** Milliseconds since the run began. */
  now(): number {
    return this.context.now();
  }

  /** From 0 up to 1, drawn by the run's seed. */
  random(): number {
    return this.context.random();
  }

  /** What an output is set to before and after every scenario. */
  safeValue(signal: string): Value {
    return this.args.use(signal, 'to-device').safe!;
  }

  /** A stimulus. `text` is how reports refer to it. */
  set(signal: string, value: Value, text?: string): Promise<void> {
    return this.setTogether({ [signal]: value }, text);
  }

  /** One stimulus on several signals: in one frame where the link allows, and otherwise in the order given. */
  async setTogether(values: Readonly<Record<string, Value>>, text?: string): Promise<void> {
    const changes = Object.entries(values).map(([name, written]) => {
      const signal = this.args.use(name, 'to-device');
      return { signal, value: this.faults.through(signal.name, this.args.value(signal, written)) };
    });
    if (changes.length === 0) throw new InputError('there is no signal to set.');
    const said = changes.map(({ signal, value }) => `${signal.name} to ${formatValue(value, signal.unit)}`);
    const fitted = Object.fromEntries(changes.map(({ signal, value }) => [signal.name, value]));
    await this.context.stimulate(fitted, text ?? `setting ${said.join(' and ')}`);
  }

  /** A fresh value, in the signal's own unit. Reading is not a check. */
  async read(signal: string, patience?: Duration): Promise<Value> {
    return this.context.read(
      this.args.use(signal, 'from-device'),
      patience === undefined ? undefined : this.milliseconds(patience),
    );
  }

  async wait(duration: Duration): Promise<void> {
    await this.context.wait(this.milliseconds(duration));
  }

  /** Must succeed, but needs no change and so does not count as a check. */
  async waitUntil(signal: string, condition: Value, patience: Duration = USUAL_WAIT): Promise<void> {
    const fromMs = this.context.now();
    const toMs = fromMs + this.milliseconds(patience);
    const { endsOutage } = this.context;
    await this.context.check(
      { kind: 'reaches', condition: this.args.condition([signal, condition]), fromMs, toMs, endsOutage },
      'wait',
    );
  }

  async is(signal: string, condition: Value): Promise<void> {
    await this.context.check({
      kind: 'is',
      condition: this.args.condition([signal, condition]),
      fromMs: this.context.now(),
    });
  }

  /** Counts from the latest stimulus. `when` is the latest time, or the earliest and the latest. */
  async becomes(signal: string, condition: Value, when: Duration | [Duration, Duration]): Promise<void> {
    const limitsMs: [number | null, number] = Array.isArray(when)
      ? this.args.span(...when)
      : [null, this.milliseconds(when)];
    await this.context.check({
      kind: 'becomes',
      condition: this.args.condition([signal, condition]),
      origin: this.context.origin,
      limitsMs,
    });
  }

  /** Counts from now. */
  stays(signal: string, condition: Value, duration: Duration): Promise<void> {
    const nowMs = this.context.now();
    return this.staysOver([signal, condition], () => [nowMs, nowMs + this.args.lasting(duration)]);
  }

  /** Counts from the latest stimulus, and may reach into the past. Without `to` it ends now. */
  staysAfterStimulus(signal: string, condition: Value, from: Duration, to?: Duration): Promise<void> {
    return this.staysOver(
      [signal, condition],
      () => {
        const { toMs } = this.context.origin;
        if (to === undefined) return [toMs + this.milliseconds(from), this.context.now()];
        this.args.lasting(to);
        return this.args.span(from, to).map((offsetMs) => toMs + offsetMs) as [number, number];
      },
      from,
    );
  }

  /** Watches the whole scenario, from its first step to its end. */
  never(first: State, second: State): void {
    this.context.watch({
      kind: 'never',
      conditions: [this.args.condition(first), this.args.condition(second)],
      fromMs: this.context.startMs,
    });
  }

  /** Two changes after the latest stimulus, in this order. `lead` is text such as `at least 3 s`. */
  async before(
    first: State,
    second: State,
    within: Duration = USUAL_WAIT,
    lead = 'at least 0 ms',
  ): Promise<void> {
    const [least, most] = this.args.limits(lead, 'ms');
    await this.context.check({
      kind: 'before',
      conditions: [this.args.condition(first), this.args.condition(second)],
      origin: this.context.origin,
      withinMs: this.milliseconds(within),
      // Two changes at one instant are in no order.
      leadMs: [Math.max(least ?? 0, 0.1), most],
    });
  }

  /** `period` is text such as `500 ms ± 20 ms`. Without a condition, any change of value counts. */
  async recurs(
    signal: string,
    condition: Value | undefined,
    period: string,
    duration: Duration,
  ): Promise<void> {
    const [shortest, longest] = this.args.limits(period, 'ms');
    if (shortest === null || longest === null || shortest <= 0) {
      throw new InputError(`"${period}" is not a period with a smaller jitter, such as 500 ms ± 20 ms.`);
    }
    const durationMs = this.milliseconds(duration);
    if (durationMs < 3 * longest) {
      throw new InputError(
        `to see two whole periods, the signal must be watched for at least ${formatDuration(3 * longest)}.`,
      );
    }
    const { name, maxGapMs, isCount } = this.args.use(signal, 'from-device');
    const fromMs = this.context.now();
    await this.context.check({
      kind: 'period',
      event: condition === undefined ? 'changes' : 'becomes',
      condition:
        condition === undefined
          ? { signal: name, text: '', maxGapMs, isCount }
          : this.args.condition([signal, condition]),
      periodMs: (shortest + longest) / 2,
      jitterMs: (longest - shortest) / 2,
      fromMs,
      toMs: fromMs + durationMs,
    });
  }

  /** Judges a figure that the step worked out, against text such as `between 1 A and 2 A`. */
  async measured(
    name: string,
    value: number | [low: number, high: number],
    unit: string,
    limits: string,
  ): Promise<void> {
    const [low, high] = Array.isArray(value) ? value : [value, value];
    const allowed = this.args.limits(limits, unit);
    const isNumber = Number.isFinite(low) && Number.isFinite(high) && low <= high;
    if (!isNumber && !this.context.isDryRun)
      throw new InputError(
        `the value of "${name}" is ${String(value)}, which is not a number or an interval.`,
      );
    await this.context.check(
      { kind: 'measured', measurement: { name, unit, value: [low, high], limits: allowed } },
      'proof',
      this.args.answering.answerer,
    );
  }

  /** Waits for checks that run side by side, so that each gets its outcome even when one fails. */
  async together(...checks: (Promise<unknown> | false)[]): Promise<void> {
    const results = await Promise.allSettled(checks.filter((check) => check !== false));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  private async staysOver(state: State, times: () => [number, number], after?: Duration): Promise<void> {
    const condition = this.args.condition(state);
    const [fromMs, toMs] = times();
    await this.context.check({
      kind: 'stays',
      condition,
      fromMs,
      toMs,
      afterMs: this.milliseconds(after ?? 0) || undefined,
      stimulus: after === undefined ? undefined : this.context.origin,
    });
  }
}
