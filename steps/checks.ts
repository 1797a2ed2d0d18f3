// The checks that a step can ask for. Each is plain data, which a judge decides from the journal.
import { checkRules, type MessageMark, type SequenceRule } from '../rig/core/checks/sequence-rules.js';
import { InputError } from '../rig/core/input-error.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import type { Condition } from '../rig/core/signals/condition.js';
import type { Value } from '../rig/core/signals/signal.js';
import { formatDuration } from '../rig/core/signals/units.js';
import { TICK_MS } from '../rig/core/scenario/derived-signals.js';
import { USUAL_WAIT, type Duration, type State, type StepArguments } from './step-arguments.js';
import { LINE } from './names.js';

/** A check that does not pass ends its scenario, and catching its error does not change the verdict. */
export class Checks {
  /** @internal */
  protected readonly context: ScenarioContext;
  /** @internal */
  protected readonly args: StepArguments;

  /** @internal */
  constructor(context: ScenarioContext, args: StepArguments) {
    [this.context, this.args] = [context, args];
  }

  /** Must succeed, but needs no change and so does not count as a check. */
  async waitUntil(signal: string, condition: Value, patience: Duration = USUAL_WAIT): Promise<void> {
    const fromMs = this.context.now();
    const toMs = fromMs + this.args.milliseconds(patience);
    const { endsOutage } = this.context;
    await this.context.check(
      { kind: 'reaches', condition: this.args.condition([signal, condition]), fromMs, toMs, endsOutage },
      'wait',
    );
  }

  async is(signal: string, condition: Value): Promise<void> {
    const wanted = this.args.condition([signal, condition]);
    if (this.isDerived(wanted)) await this.context.wait(TICK_MS);
    await this.context.check({ kind: 'is', condition: wanted, fromMs: this.context.now() });
  }

  /** These hold together within this time from now, whether or not that is a change. */
  async within(limit: Duration, ...states: State[]): Promise<void> {
    const [limitMs, conditions] = [this.args.milliseconds(limit), this.conditionsOf(states)];
    if (conditions.some((one) => this.isDerived(one))) await this.context.wait(TICK_MS);
    const nowMs = this.context.now();
    await this.context.check({
      kind: 'within',
      conditions,
      since: { text: '', fromMs: nowMs, toMs: nowMs },
      limitMs,
    });
  }

  /** The same, from the latest stimulus. `name` is that of the time which it measures. */
  async withinOfStimulus(limit: Duration, states: State[], name?: string): Promise<void> {
    const [limitMs, conditions] = [this.args.milliseconds(limit), this.conditionsOf(states)];
    const { text, fromMs, toMs } = this.context.origin;
    await this.context.check({ kind: 'within', conditions, since: { text, fromMs, toMs }, limitMs, name });
  }

  /**
   * Judges a stream's messages, from a mark until now. `expected` is what the rules mean, as a sentence goes
   * on after "Expected". One that `isSetUp` must hold, but does not count as a result.
   */
  async sequence(mark: MessageMark, expected: string, rules: SequenceRule[], isSetUp = false): Promise<void> {
    checkRules(rules);
    const { first: next, fromMs: toMs } = this.context.simulation.messages(mark.stream).mark();
    const check = { kind: 'sequence', ...mark, next, toMs, expected, rules } as const;
    const answerer = mark.stream.startsWith(LINE) ? this.args.answering.answerer : undefined;
    await this.context.check(check, isSetUp ? 'wait' : 'proof', answerer);
  }

  /** Counts from the latest stimulus. `when` is the latest time, or the earliest and the latest. */
  async becomes(signal: string, condition: Value, when: Duration | [Duration, Duration]): Promise<void> {
    const limitsMs: [number | null, number] = Array.isArray(when)
      ? this.args.span(...when)
      : [null, this.args.milliseconds(when)];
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
        if (to === undefined) return [toMs + this.args.milliseconds(from), this.context.now()];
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
      withinMs: this.args.milliseconds(within),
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
    const durationMs = this.args.milliseconds(duration);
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

  /** A result that the step merely states, and so one that `verify` can only repeat. */
  async fact(holds: boolean, expected: string, seen: string): Promise<void> {
    await this.context.check({ kind: 'fact', holds, expected, seen }, 'proof', this.args.answering.answerer);
  }

  /** The same for what must be so for the scenario to go on. It does not count as a result. */
  async require(holds: boolean, expected: string, seen: string): Promise<void> {
    await this.context.check({ kind: 'fact', holds, expected, seen }, 'wait', this.args.answering.answerer);
  }

  /** A figure that the step merely states, against text such as `between 1 A and 2 A`. */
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

  /** Its samples of this instant may be from before what the last step did, so a check on it begins a tick later. */
  private isDerived({ signal }: Condition): boolean {
    return this.context.derived.get(signal) !== undefined;
  }

  private conditionsOf(states: State[]): Condition[] {
    if (states.length === 0) throw new InputError('there is no signal to check.');
    return states.map((state) => this.args.condition(state));
  }

  private async staysOver(state: State, times: () => [number, number], after?: Duration): Promise<void> {
    const condition = this.args.condition(state);
    const [fromMs, toMs] = times();
    await this.context.check({
      kind: 'stays',
      condition,
      fromMs,
      toMs,
      afterMs: this.args.milliseconds(after ?? 0) || undefined,
      stimulus: after === undefined ? undefined : this.context.origin,
    });
  }
}
