// The ramps, bisections and repeats that a step can ask for.
import type { Check, Outcome, RepeatedCheck, ThresholdTrial } from '../rig/core/checks/check.js';
import { negate, type Condition } from '../rig/core/signals/condition.js';
import { silence } from '../rig/core/links/faults.js';
import { InputError } from '../rig/core/input-error.js';
import { timeInterval, type Interval } from '../rig/core/checks/measurement.js';
import type { Value } from '../rig/core/signals/signal.js';
import type { ScenarioContext } from '../rig/core/scenario/context.js';
import { formatAmount, formatDuration, parseAmount, tidy } from '../rig/core/signals/units.js';
import { figureOf, thresholdOf } from '../rig/core/checks/threshold.js';
import type { Setter } from './faults.js';
import { USUAL_WAIT, type Duration, type State, type StepArguments } from './step-arguments.js';

export const MAX_TRIALS = 10_000;
/** After a silence, the device has this long beyond the signal's usual gap to show that it noticed. */
const REACTION_MS = 500;

export interface Found {
  name: string;
  unit: string;
  value: Interval;
  /** Those on either side of it. */
  trials?: ThresholdTrial[];
}

/** Finds figures by trial. Finding one is not a check: `judge` makes it one. */
export class Measuring {
  /** Oldest first. */
  readonly found: Found[] = [];

  /** @internal */
  constructor(
    private readonly rig: Setter,
    private readonly context: ScenarioContext,
    private readonly args: StepArguments,
  ) {}

  /**
   * The threshold lies between the last level without the response and the first with it. `isLongEnough`
   * says that another check holds the device to responding within `every`, so the ramp need not.
   */
  async ramp(
    name: string,
    range: { from: string; to: string; by: string; every: Duration; isLongEnough?: boolean },
    until: State,
  ): Promise<void> {
    const signal = this.args.use(name, 'to-device');
    if (signal.type !== 'number')
      throw new InputError(`"${signal.name}" is not a number, so it cannot be ramped.`);
    const { unit = '', accuracy = 0 } = signal;
    const [from, to, by] = [range.from, range.to, range.by].map((text) =>
      parseAmount(this.args.withParameters(text), unit),
    ) as [number, number, number];
    const count = Math.ceil(tidy(Math.abs((to - from) / by)));
    if (!(count >= 1 && count <= MAX_TRIALS))
      throw new InputError(`a ramp has from 1 to ${MAX_TRIALS} steps, and this has ${count}.`);
    const levels = Array.from({ length: count + 1 }, (_, index) =>
      index === count ? to : tidy(from + index * Math.abs(by) * Math.sign(to - from)),
    );
    const amounts = levels.map((level) =>
      [signal.fit(level), level].find((value) => typeof value === 'number')!,
    );
    const [condition, dwellMs] = [this.args.condition(until), this.args.milliseconds(range.every)];

    // Hysteresis may keep the response at the ramp's start, and then one of the others may end it.
    const rests = [...new Set([amounts[0]!, this.context.driven(signal), signal.safe!])];

    const trials: ThresholdTrial[] = [];
    let index = 0;
    for (; index <= count; index++) {
      await this.rig.set(name, amounts[index]!);
      await this.context.wait(dwellMs);
      // The response must be absent at one end and present at the other, or there is no threshold.
      const isEnd = index === 0 || index === count;
      const check = {
        kind: 'is',
        condition: index === 0 ? negate(condition) : condition,
        fromMs: this.context.now(),
      } as const;
      const outcome = this.sure(await this.context.check(check, isEnd ? 'wait' : 'trial'));
      const level: Interval = [tidy(amounts[index]! - accuracy), tidy(amounts[index]! + accuracy)];
      const stimulus = { [signal.name]: this.context.driven(signal) };
      trials.push({ check, verdict: outcome?.verdict ?? 'pass', level, stimulus });
      if (index > 0 && outcome?.verdict !== 'fail') break;
    }
    const isAssumed =
      !range.isLongEnough &&
      !this.context.isDryRun &&
      !(await this.confirm(name, amounts.slice(0, index + 1), rests, dwellMs, condition));
    this.found.push({
      name: `${signal.name} at which ${condition.signal} becomes ${condition.text}${isAssumed ? `, if it responds within ${formatDuration(dwellMs)}` : ''}`,
      unit,
      value: thresholdOf(trials.slice(-2)),
      trials: trials.slice(-2),
    });
  }

  /**
   * The time-out lies between the longest silence that the device bears and the shortest that it notices.
   * `held` is the least time for which its response is known to last.
   */
  async bisect(
    name: string,
    range: { from: Duration; to: Duration; resolution: Duration; held?: Duration },
    until: State,
  ): Promise<void> {
    const [link, condition] = [this.args.link(name), this.args.condition(until)];
    let [shortMs, longMs] = this.args.span(range.from, range.to);
    const resolutionMs = this.args.milliseconds(range.resolution);
    if (resolutionMs < 0.1) throw new InputError('a bisection cannot be finer than 0.1 ms.');

    let borne = await this.trySilence(link, shortMs, condition, 'borne');
    let noticed = await this.trySilence(link, longMs, condition, 'noticed');
    while (longMs - shortMs > resolutionMs && !this.context.isDryRun) {
      const middleMs = (shortMs + longMs) / 2;
      const trial = await this.trySilence(link, middleMs, condition);
      if (trial.verdict === 'fail') [longMs, noticed] = [middleMs, trial];
      else [shortMs, borne] = [middleMs, trial];
    }
    // A response shorter than a blind gap may have gone unseen, and the link's delay may have varied.
    const { latencyMs } = this.context.plan.links.get(link)!;
    const unseenMs = borne.blindMs < this.args.milliseconds(range.held ?? 0) ? 0 : borne.blindMs;
    const trials = [borne, noticed].map(({ check, verdict, silenceMs }, index) => {
      const lowMs = Math.max(0, silenceMs - latencyMs - (index === 0 ? unseenMs : 0));
      return { check, verdict, level: timeInterval(lowMs, silenceMs + latencyMs) };
    });
    this.found.push({
      name: `silence on "${link}" at which ${condition.signal} becomes ${condition.text}`,
      unit: 'ms',
      value: thresholdOf(trials),
      trials,
    });
  }

  /** Judges the latest figure against text such as `between 1 V and 2 V`. */
  async judge(limits: string): Promise<void> {
    const [latest] = this.latest(1);
    await this.judgeFound(latest!.name, [latest!], limits);
  }

  /** Judges how far apart the last two figures are. */
  async judgeDistance(limits: string): Promise<void> {
    const [a, b] = this.latest(2) as [Found, Found];
    if (a.unit !== b.unit) throw new InputError(`one is in ${a.unit} and the other in ${b.unit}.`);
    await this.judgeFound('distance between the two thresholds', [a, b], limits);
  }

  /** Between tries the output goes back to the value that it has now, and then `restore` is called. The worst try decides. */
  async repeat(
    count: number,
    [name, value]: [output: string, value: Value],
    response: State,
    when: Duration | [Duration, Duration],
    restore?: () => Promise<unknown>,
  ): Promise<void> {
    if (!(count >= 1 && count <= MAX_TRIALS))
      throw new InputError(`there can be from 1 to ${MAX_TRIALS} tries.`);
    const signal = this.args.use(name, 'to-device');
    const [resting, condition] = [this.context.driven(signal), this.args.condition(response)];
    if (resting === this.args.value(signal, value) && !this.context.isDryRun)
      throw new InputError(`"${signal.name}" already has that value, so no try would be a stimulus.`);
    const limitsMs: [number | null, number] = Array.isArray(when)
      ? this.args.span(...when)
      : [null, this.args.milliseconds(when)];

    const tries: RepeatedCheck['tries'] = [];
    while (tries.length < count) {
      await this.rig.set(name, resting);
      await restore?.();
      await this.recover(condition);
      // Each try meets the device's cycle and the rig's polls at another phase.
      await this.context.wait(this.context.random() * condition.maxGapMs * 0.5);
      await this.rig.set(name, value);
      const outcome = await this.context.check(
        { kind: 'becomes', condition, origin: this.context.origin, limitsMs },
        'trial',
      );
      if (!outcome) return;
      tries.push({ verdict: outcome.verdict, value: outcome.measurements[0]?.value });
      if (!outcome.seenMs) break;
    }
    await this.state({
      kind: 'repeated',
      name: `${condition.signal} becomes ${condition.text}`,
      limitsMs,
      tries,
    });
  }

  private judgeFound(name: string, found: Found[], text: string): Promise<unknown> {
    const { unit } = found[0]!;
    const [limits, thresholds] = [this.args.limits(text, unit), found.map(({ trials = [] }) => trials)];
    // A step may have added a figure of its own, which no trial bears out.
    return this.state(
      found.every(({ trials }) => trials)
        ? { kind: 'threshold', name, unit, limits, thresholds }
        : {
            kind: 'measured',
            measurement: { name, unit, limits, value: figureOf(found.map(({ value }) => value)) },
          },
    );
  }

  private state(check: Check): Promise<unknown> {
    return this.context.check(check, 'proof', this.args.answering.answerer);
  }

  private latest(count: number): Found[] {
    if (this.found.length < count)
      throw new InputError(
        `this step needs ${count === 1 ? 'a ramp or a bisection' : 'two ramps or bisections'} before it.`,
      );
    return this.found.slice(-count);
  }

  private sure(outcome: Outcome | undefined): Outcome | undefined {
    if (outcome?.verdict === 'inconclusive') this.context.doubt(outcome.message);
    return outcome;
  }

  /**
   * A late response may be to an earlier level. None took longer than the whole ramp, so the level before
   * the response is held for that long. False if the device does not go back, as one that latches.
   */
  private async confirm(
    name: string,
    levels: number[],
    rests: Value[],
    dwellMs: number,
    condition: Condition,
  ): Promise<boolean> {
    const { context } = this;
    const wholeMs = levels.length * dwellMs;
    const reaches = async (level: Value, wanted: Condition, patienceMs: number): Promise<boolean> => {
      await this.rig.set(name, level);
      const fromMs = context.now();
      const check = { kind: 'reaches', condition: wanted, fromMs, toMs: fromMs + patienceMs } as const;
      return this.sure(await context.check(check, 'trial'))?.verdict === 'pass';
    };
    const patienceMs = wholeMs + this.args.milliseconds(USUAL_WAIT);
    let isBack = false;
    for (const rest of rests) isBack ||= await reaches(rest, negate(condition), patienceMs);
    if (isBack) {
      await this.rig.set(name, levels.at(-2)!);
      await context.wait(wholeMs);
      const absent = { kind: 'is', condition: negate(condition), fromMs: context.now() } as const;
      if (this.sure(await context.check(absent, 'trial'))?.verdict !== 'pass')
        context.doubt(
          `The ramp was too fast: given time, ${condition.signal} became ${condition.text} at an earlier level. Hold each level for longer than ${formatDuration(dwellMs)}.`,
        );
    }
    if (!(await reaches(levels.at(-1)!, condition, patienceMs)))
      context.doubt(`${condition.signal} did not become ${condition.text} again at the ramp's last level.`);
    return isBack;
  }

  private async recover(condition: Condition): Promise<void> {
    const fromMs = this.context.now();
    await this.context.check(
      {
        kind: 'reaches',
        condition: negate(condition),
        fromMs,
        toMs: fromMs + this.args.milliseconds(USUAL_WAIT),
      },
      'wait',
    );
  }

  /** The ends of the range must turn out as `expected`, or the device fails. */
  private async trySilence(
    link: string,
    lengthMs: number,
    condition: Condition,
    expected?: 'borne' | 'noticed',
  ): Promise<Pick<ThresholdTrial, 'check' | 'verdict'> & { silenceMs: number; blindMs: number }> {
    const { context } = this;
    await this.recover(condition);
    let silenceMs: number | undefined;
    context.inject(
      link,
      silence(lengthMs, (actualMs) => (silenceMs = actualMs)),
    );
    const { origin } = context;
    const patienceMs = lengthMs + this.args.milliseconds(USUAL_WAIT);
    while (silenceMs === undefined && !context.isDryRun && context.now() - origin.fromMs < patienceMs)
      await context.wait(10);
    context.restore(link);
    if (silenceMs === undefined)
      context.doubt(
        `No frame followed the silence of ${formatDuration(lengthMs)} on "${link}", so its length is unknown.`,
      );

    const toMs = context.now() + condition.maxGapMs + REACTION_MS;
    const text = `the start of a silence of ${formatAmount(Math.round(silenceMs ?? 0), 'ms')} on "${link}"`;
    if (expected === 'noticed')
      await context.check(
        { kind: 'becomes', condition, origin: { ...origin, text }, limitsMs: [null, toMs - origin.fromMs] },
        'wait',
      );
    const check = { kind: 'stays', condition: negate(condition), fromMs: origin.fromMs, toMs } as const;
    const outcome = this.sure(await context.check(check, expected === 'borne' ? 'wait' : 'trial'));
    return {
      check,
      verdict: outcome?.verdict ?? 'pass',
      silenceMs: silenceMs ?? 0,
      blindMs: outcome?.measurements.at(-1)?.value[0] ?? 0,
    };
  }
}
