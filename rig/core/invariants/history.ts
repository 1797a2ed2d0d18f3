// Follows one device through a scenario's journal, and says when a premise was surely so.
import { POWER_CUT } from '../bench.js';
import type { Interval } from '../checks/measurement.js';
import type { JournalEvent } from '../journal/journal.js';
import { shows, type Condition } from '../signals/condition.js';
import { UNREADABLE, type Sample, type Value, type Values } from '../signals/signal.js';
import { partsOf, type DeviceRules, type Rule } from './invariant.js';
import { intersection, shifted, since, union, type Periods } from './periods.js';

/** A reading may be this much older than its sample, since each device has a scan of its own. */
export const SCAN_MS = 50;
/** A link may take this long to work again after a fault, a restart or a stall of the rig's. */
const RECOVERY_MS = 1000;
/** After a fault the rig may wait this much longer, for replies that are still owed to it. */
const RESUMING_MS = 2000;
/** No premise reaches further back than its own times, and than samples that still wait to be judged. */
const KEPT_MS = 60_000;

const meets = (condition: Condition, value: Value): boolean =>
  shows({ fromMs: 0, toMs: 0, values: { [condition.signal]: value } }, condition) === 'yes';

const keyOf = ({ signal, text }: Condition): string => `${signal} ${text}`;

function reachOf(premise: Rule['premise']): number {
  const ownMs =
    typeof premise === 'string'
      ? 0
      : 'held' in premise
        ? premise.for
        : 'once' in premise
          ? premise.within
          : 0;
  return ownMs + Math.max(0, ...partsOf(premise).map(reachOf));
}

/** The periods for which one thing was so. The last may have no end yet. */
class Timeline {
  periods: Interval[] = [];
  isOpen = false;

  constructor(openMs?: number) {
    if (openMs !== undefined) this.open(openMs);
  }

  open(fromMs: number, toMs = Infinity): void {
    if (this.isOpen) this.periods.at(-1)![1] = toMs;
    else this.periods.push([fromMs, toMs]);
    this.isOpen = true;
  }

  close(toMs = Infinity): void {
    const last = this.periods.at(-1);
    if (last) last[1] = Math.min(last[1], toMs);
    if (last && last[0] > last[1]) this.periods.pop();
    this.isOpen = false;
  }
}

export class History {
  private readonly conditions = new Map<string, { condition: Condition; timeline: Timeline }>();
  /** By link, when it had no fault, and by power cut, when that was off. Each waits for the recovery. */
  private readonly sound = new Map<string, Timeline>();
  private readonly running: Timeline;
  private readonly cutOff = new Timeline();
  /** By link, until when a fault may have changed or delayed its frames. A cut does neither. */
  private readonly tamperedMs = new Map<string, number>();
  /** What the rig last set out to drive. */
  private readonly intended: Map<string, Value>;
  /** What each `since`, and each rule about messages, gave for the time that is no longer kept. */
  private readonly earlier = new Map<object, Periods>();
  private keptMs: number;

  constructor(
    private readonly plan: DeviceRules,
    conditions: Condition[],
    private readonly fromMs: number,
  ) {
    this.intended = new Map(Object.entries(plan.outputs));
    [this.running, this.keptMs] = [new Timeline(fromMs), fromMs];
    for (const condition of conditions) {
      const value = this.intended.get(condition.signal);
      const timeline = new Timeline(value !== undefined && meets(condition, value) ? fromMs : undefined);
      this.conditions.set(keyOf(condition), { condition, timeline });
    }
    const causes = Object.keys(plan.outages).flatMap((signal) => this.outagesOf(signal));
    for (const cause of [...causes, `${plan.device}.${POWER_CUT}`])
      this.sound.set(cause, new Timeline(fromMs));
  }

  /** `previous` has the sample before this one of each signal. */
  addSample(sample: Sample, previous: ReadonlyMap<string, Sample>): void {
    for (const { condition, timeline } of this.conditions.values()) {
      const shown = shows(sample, condition);
      if (!shown) continue;
      const gapMs = sample.toMs - (previous.get(condition.signal)?.fromMs ?? -Infinity);
      if (shown !== 'yes' || gapMs > condition.maxGapMs) timeline.close();
      if (shown === 'yes') timeline.open(sample.toMs, sample.fromMs - SCAN_MS);
    }
  }

  add(event: JournalEvent): void {
    if (event.type === 'writing') {
      for (const [name, value] of Object.entries(event.values))
        if (this.intended.has(name)) this.intended.set(name, value);
      this.leave(event.values, event.t);
    } else if (event.type === 'stimulus') {
      this.leave(event.values, event.fromMs);
      // A write may have come as late as its confirmation.
      if (!event.stopped) this.arrive(event.values, Math.max(event.toMs, event.t));
    } else if (event.type === 'fault') {
      this.addFault(event);
    } else if (event.type === 'stall' && event.durationMs > SCAN_MS) {
      this.running.close(event.t - event.durationMs);
      this.running.open(event.t + RECOVERY_MS);
    }
  }

  /** A fault on a link may make its samples say anything. */
  isTrusted(signal: string, { fromMs }: Sample): boolean {
    // A simulator decodes for itself, and derives nothing from a frame that it does not trust.
    if (this.plan.derived?.includes(signal)) return true;
    return this.plan.outages[signal]!.links.every(
      (link) => (this.tamperedMs.get(link) ?? -Infinity) <= fromMs,
    );
  }

  /** When nothing that the scenario did can have kept a signal's samples away. */
  dueOf(signal: string): Periods {
    const { links, powerCuts } = this.plan.outages[signal]!;
    const afterFaults = links.map((link) =>
      union(
        this.sound
          .get(link)!
          .periods.map(([fromMs, toMs]) => [fromMs > this.fromMs ? fromMs + RESUMING_MS : fromMs, toMs]),
      ),
    );
    return intersection(...afterFaults, ...powerCuts.map((cut) => this.sound.get(cut)!.periods));
  }

  /** When a signal's link had no fault, its devices had power, and the rig kept time. */
  undisturbed(signal: string): Periods {
    return intersection(
      this.running.periods,
      ...this.outagesOf(signal).map((cause) => this.sound.get(cause)!.periods),
    );
  }

  periodsOf(premise: Rule['premise']): Periods {
    if (premise === 'awake') return this.sound.get(`${this.plan.device}.${POWER_CUT}`)!.periods;
    if (premise === 'cut off') return this.cutOff.periods;
    if (premise === 'undisturbed') return this.undisturbed(this.plan.device);
    if ('signal' in premise) {
      const periods = union(this.conditions.get(keyOf(premise))!.timeline.periods);
      return this.intended.has(premise.signal)
        ? intersection(periods, this.undisturbed(premise.signal))
        : periods;
    }
    const parts = partsOf(premise).map((part) => this.periodsOf(part));
    if ('all' in premise) return intersection(...parts);
    if ('any' in premise) return union(...parts);
    if ('held' in premise) return shifted(parts[0]!, premise.for, 0);
    if ('once' in premise) return shifted(parts[0]!, 0, premise.within);
    return since(union(parts[0]!, this.earlier.get(premise) ?? []), parts[1]!);
  }

  /** From the start until now, for a rule about messages. */
  wholeOf(rule: Rule, nowMs: number): Periods {
    const periods = union(this.earlier.get(rule) ?? [], this.periodsOf(rule.premise));
    return intersection(periods, [[this.fromMs, nowMs]]);
  }

  /** Keeps a long scenario as quick to judge as a short one. */
  forgetOld(nowMs: number): void {
    if (nowMs - this.keptMs < KEPT_MS) return;
    for (const rule of this.plan.rules)
      if (rule.messages) this.earlier.set(rule, this.wholeOf(rule, nowMs - KEPT_MS / 2));
    const premises = this.plan.rules.map(({ premise }) => premise);
    const oldestMs = (this.keptMs = nowMs) - KEPT_MS - Math.max(...premises.map(reachOf));
    const keep = (premise: Rule['premise']): void => {
      partsOf(premise).forEach(keep);
      if (typeof premise !== 'string' && 'since' in premise)
        this.earlier.set(premise, intersection(this.periodsOf(premise), [[oldestMs, nowMs - KEPT_MS / 2]]));
    };
    premises.forEach(keep);
    for (const timeline of [this.running, ...[...this.conditions.values()].map((one) => one.timeline)])
      timeline.periods = timeline.periods.filter(
        ([, toMs], index, all) => toMs >= oldestMs || index === all.length - 1,
      );
  }

  /** The links and power cuts that can put a signal out of reach. */
  private outagesOf(signal: string): string[] {
    const { links, powerCuts } = this.plan.outages[signal]!;
    return [...links, ...powerCuts];
  }

  private addFault({ t, link, state, cuts }: JournalEvent & { type: 'fault' }): void {
    const isOwn = link === this.plan.link;
    if (state === 'on') {
      this.beginOutage(link, t);
      if (!cuts) this.tamperedMs.set(link, Infinity);
      if (isOwn && cuts?.includes('to-device')) this.cutOff.open(t);
    } else {
      this.endOutage(link, t);
      if (this.tamperedMs.get(link) === Infinity) this.tamperedMs.set(link, t + RECOVERY_MS);
      if (isOwn && this.cutOff.isOpen) this.cutOff.close(t);
    }
  }

  private leave(values: Values, atMs: number): void {
    for (const { condition, timeline } of this.conditions.values()) {
      const value = values[condition.signal];
      if (value !== undefined && !meets(condition, value)) timeline.close(atMs);
    }
    for (const [name, value] of Object.entries(values)) if (value === true) this.beginOutage(name, atMs);
  }

  private arrive(values: Values, atMs: number): void {
    for (const { condition, timeline } of this.conditions.values()) {
      const { signal } = condition;
      if (values[signal] === undefined || values[signal] !== this.intended.get(signal)) continue;
      const isHeard = this.outagesOf(signal).every((cause) => this.sound.get(cause)!.isOpen);
      if (isHeard && meets(condition, values[signal])) timeline.open(atMs);
    }
    for (const [name, value] of Object.entries(values))
      if (value === false) this.endOutage(name, atMs + this.plan.startMs);
  }

  /** After an outage a device may hold any command, until the rig gives it another. */
  private beginOutage(cause: string, atMs: number): void {
    if (!this.sound.has(cause)) return;
    this.sound.get(cause)!.close(atMs);
    const lost = [...this.intended.keys()].filter((name) => this.outagesOf(name).includes(cause));
    this.leave(Object.fromEntries(lost.map((name) => [name, UNREADABLE])), atMs);
  }

  private endOutage(cause: string, atMs: number): void {
    this.sound.get(cause)?.open(atMs + RECOVERY_MS);
  }
}
