// Judges the invariants of every device on every sample, as a pure fold over the journal. The run and `verify` both use it.
import { isDeepStrictEqual } from 'node:util';
import { POWER_CUT } from '../bench.js';
import type { Interval } from '../checks/measurement.js';
import { matches } from '../checks/patterns.js';
import type { Message } from '../checks/sequence.js';
import { SampleReader, type Entry, type JournalEvent } from '../journal/journal.js';
import { listed } from '../phrases.js';
import { seenIn, shows, type Condition } from '../signals/condition.js';
import { UNREADABLE, type Sample } from '../signals/signal.js';
import { formatDuration } from '../signals/units.js';
import { History, SCAN_MS } from './history.js';
import {
  conditionsIn,
  demandedBy,
  type Demand,
  type DeviceRules,
  type MessageRule,
  type Rule,
} from './invariant.js';
import { breachIn, patternOf } from './messages.js';
import { covers, intersection, longestIn, type Periods } from './periods.js';

export type InvariantProblem = Extract<Entry, { type: 'problem' }>;

/** Samples are judged in batches, since most of the work is in finding when the premises held. */
const BATCH_MS = 250;

/** A sample that breaks a demand if its rule's premise held. */
interface Suspect {
  demand: Demand;
  sample: Sample;
  previous?: Sample;
}

/** A time for which a signal was unknown. */
type Gap = [signal: string, during: Interval];

class DeviceWatch {
  private readonly history: History;
  /** The inputs that the demands are about. */
  private readonly demanded: Map<string, Condition>;
  private readonly inputs: string[];
  private readonly previous = new Map<string, Sample>();
  private readonly suspects: Map<Rule, Suspect[]>;
  private readonly streams: { rule: Rule; part: MessageRule; messages: Message[] }[];
  /** Those of derived signals, which count only while a rule about the signal applies. */
  private readonly gaps: Gap[] = [];
  /** A premise is known of a sample's time only once the other inputs have been sampled again. */
  private readonly delayMs: number;
  private judgedMs: number;
  private doubt: string | undefined;

  constructor(
    private readonly plan: DeviceRules,
    private readonly fromMs: number,
    /** When the scenario's first step began. */
    private readonly startMs: number,
    earlier: readonly JournalEvent[],
  ) {
    const demanded = plan.rules.flatMap(({ demands }) => demands.flatMap(demandedBy));
    const shown = plan.rules.flatMap(({ demands }) =>
      demands.flatMap((one) => ('never' in one && one.never.length > 1 ? one.never : [])),
    );
    const conditions = [...plan.rules.flatMap(({ premise }) => conditionsIn(premise)), ...shown];
    const inputs = [...conditions, ...demanded].filter(({ signal }) => !(signal in plan.outputs));
    this.history = new History(plan, conditions, fromMs);
    for (const event of earlier) this.history.add(event);
    this.streams = plan.rules.flatMap((rule) =>
      (rule.messages?.rules ?? []).map((part) => ({ rule, part, messages: [] })),
    );
    this.demanded = new Map(demanded.map((condition) => [condition.signal, condition]));
    this.inputs = [...new Set(inputs.map(({ signal }) => signal))];
    this.suspects = new Map(plan.rules.map((rule) => [rule, []]));
    this.delayMs = 2 * SCAN_MS + Math.max(0, ...inputs.map(({ maxGapMs }) => maxGapMs));
    this.judgedMs = fromMs;
  }

  add(event: JournalEvent, sample: Sample | undefined): InvariantProblem[] {
    if (sample) this.addSample(sample);
    else if (event.type === 'message') this.addMessage(event);
    else this.history.add(event);
    if (event.type === 'teardown') return this.end(event.t);
    if (!sample || event.t - this.judgedMs < BATCH_MS) return [];
    this.history.forgetOld((this.judgedMs = event.t));
    return this.judge(event.t - this.delayMs);
  }

  private addMessage({
    stream,
    number,
    fields,
    fromMs,
    t,
    toMs = t,
  }: JournalEvent & { type: 'message' }): void {
    for (const { rule, part, messages } of this.streams)
      if (rule.messages!.stream === stream && matches(fields, patternOf(part)))
        messages.push({ number, fields, fromMs, toMs });
  }

  private addSample(given: Sample): void {
    const own = this.inputs.filter((name) => name in given.values);
    if (own.length === 0) return;
    const values = Object.fromEntries(
      own.map((name) => [name, this.history.isTrusted(name, given) ? given.values[name]! : UNREADABLE]),
    );
    const sample = { ...given, values };
    this.history.addSample(sample, this.previous);
    for (const [{ demands }, suspects] of this.suspects)
      for (const demand of demands) {
        const previous = 'never' in demand ? undefined : this.previous.get(demandedBy(demand)[0]!.signal);
        if (isSuspect(demand, sample, previous)) suspects.push({ demand, sample, previous });
      }
    for (const name of own.filter((one) => values[one] !== UNREADABLE)) {
      this.noteGap(name, sample.toMs);
      this.previous.set(name, sample);
    }
  }

  /** Only a blind stretch that the scenario itself caused is excused. */
  private noteGap(signal: string, toMs: number): void {
    const { maxGapMs = Infinity } = this.demanded.get(signal) ?? {};
    const fromMs = this.previous.get(signal)?.fromMs ?? this.fromMs;
    if (toMs - fromMs <= maxGapMs) return;
    if (this.plan.derived?.includes(signal)) this.gaps.push([signal, [fromMs, toMs]]);
    else this.doubtGap([signal, [fromMs, toMs]]);
  }

  private doubtGap([signal, [fromMs, toMs]]: Gap, ...applying: Periods[]): void {
    const { maxGapMs } = this.demanded.get(signal)!;
    if (longestIn(intersection(this.history.dueOf(signal), ...applying), [fromMs, toMs]) <= maxGapMs) return;
    this.doubt ??= `The invariants of ${this.plan.device} were not watched throughout: ${signal} was unknown for ${formatDuration(toMs - fromMs)}, starting ${this.when(fromMs)}, and ${formatDuration(maxGapMs)} is the longest gap allowed (max-gap).`;
  }

  private end(nowMs: number): InvariantProblem[] {
    for (const signal of this.demanded.keys()) this.noteGap(signal, nowMs);
    const breaches = [...this.judge(Infinity), ...this.judgeMessages(nowMs)];
    if (!this.doubt) return breaches;
    return [...breaches, { type: 'problem', verdict: 'inconclusive', message: this.doubt }];
  }

  private judge(untilMs: number): InvariantProblem[] {
    for (const gap of this.gaps.splice(0, this.gaps.findLastIndex(([, [, toMs]]) => toMs <= untilMs) + 1))
      for (const { premise, demands } of this.plan.rules)
        if (demands.flatMap(demandedBy).some(({ signal }) => signal === gap[0]))
          this.doubtGap(gap, this.history.periodsOf(premise));
    return [...this.suspects].flatMap(([rule, suspects]) => {
      const due = suspects.splice(0, suspects.findLastIndex(({ sample }) => sample.toMs <= untilMs) + 1);
      const periods = due.length > 0 ? this.history.periodsOf(rule.premise) : [];
      for (const suspect of periods.length > 0 ? due : []) {
        const seen = this.breachBy(suspect, periods);
        if (!seen) continue;
        return this.breach(rule, `${seen}, ${this.when(suspect.sample.toMs)}`, suspect.sample.toMs);
      }
      return [];
    });
  }

  private judgeMessages(nowMs: number): InvariantProblem[] {
    return this.streams.flatMap(({ rule, part, messages }) => {
      // What is forbidden at all times is so in a scenario's first and last moments too.
      const isAlways = 'never' in part && isDeepStrictEqual(rule.premise, { all: [] });
      const marginMs = isAlways ? 2 * SCAN_MS : 0;
      for (const [fromMs, toMs] of this.suspects.has(rule) ? this.history.wholeOf(rule, nowMs) : []) {
        const found = breachIn(part, messages, [fromMs - marginMs, toMs + marginMs]);
        if (found) return this.breach(rule, `from ${this.when(found.fromMs)}, ${found.seen}`, found.atMs);
      }
      return [];
    });
  }

  /** Each rule is broken only once. */
  private breach(rule: Rule, seen: string, atMs: number): InvariantProblem {
    const [{ device }, { name, concern }] = [this.plan, rule];
    this.suspects.delete(rule);
    return {
      type: 'problem',
      verdict: 'fail',
      message: `${device} broke the invariant "${name}": ${seen}.`,
      invariant: { name, device, concern, atMs },
    };
  }

  /** Says what was seen, if it surely breaks the demand. */
  private breachBy({ demand, sample, previous }: Suspect, periods: Periods): string | false {
    const { history } = this;
    const during: Interval = [(previous ?? sample).fromMs - SCAN_MS, sample.toMs];
    if ('sent' in demand) {
      const { signal } = demand.sent;
      const silentMs = longestIn(intersection(periods, history.undisturbed(signal)), [
        previous!.toMs,
        sample.fromMs,
      ]);
      return silentMs > demand.everyMs && `${signal} was not sent for ${formatDuration(silentMs)}`;
    }
    if (!covers(periods, during)) return false;
    if ('steady' in demand)
      return `${demand.steady.signal} went from ${seenIn(previous!, demand.steady)} to ${seenIn(sample, demand.steady)}`;
    const isShown = (one: Condition): boolean => shows(sample, one) === 'yes';
    return (
      demand.never.every((one) => isShown(one) || covers(history.periodsOf(one), during)) &&
      listed(demand.never.map((one) => `${one.signal} was ${isShown(one) ? seenIn(sample, one) : one.text}`))
    );
  }

  private when(timeMs: number): string {
    return `${formatDuration(Math.max(0, timeMs - this.startMs))} into the scenario`;
  }
}

function isSuspect(demand: Demand, sample: Sample, previous: Sample | undefined): boolean {
  if ('never' in demand) return demand.never.some((condition) => shows(sample, condition) === 'yes');
  const { signal } = demandedBy(demand)[0]!;
  if (!previous || (sample.values[signal] ?? UNREADABLE) === UNREADABLE) return false;
  return 'sent' in demand
    ? sample.fromMs - previous.toMs > demand.everyMs
    : sample.values[signal] !== previous.values[signal];
}

/** What an event says of links and power, for the invariants that a step declares later. */
function outageIn(event: JournalEvent): JournalEvent[] {
  if (event.type === 'fault' || event.type === 'stall') return [event];
  if (event.type !== 'stimulus') return [];
  const cuts = Object.entries(event.values).filter(([name]) => name.endsWith(`.${POWER_CUT}`));
  return cuts.length > 0 ? [{ ...event, values: Object.fromEntries(cuts) }] : [];
}

export class InvariantWatch {
  private samples = new SampleReader();
  private devices: DeviceWatch[] = [];
  private startMs: number | undefined;
  private outages: JournalEvent[] = [];

  /** Gives each breach once it is proved, and at a scenario's end any doubt. */
  add(event: JournalEvent): InvariantProblem[] {
    if (event.type === 'scenario')
      [this.samples, this.devices, this.startMs, this.outages] = [new SampleReader(), [], undefined, []];
    if (event.type === 'step' || event.type === 'invariants') this.startMs ??= event.t;
    if (event.type === 'invariants')
      this.devices.push(new DeviceWatch(event, event.t, this.startMs!, this.outages));
    if (this.startMs !== undefined) this.outages.push(...outageIn(event));
    const [sample, { devices }] = [event.type === 'look' ? this.samples.read(event) : undefined, this];
    if (event.type === 'teardown') this.devices = [];
    return devices.flatMap((device) => device.add(event, sample));
  }
}
