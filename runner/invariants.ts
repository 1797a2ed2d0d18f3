// Reads the invariants that a system declares for a kind, against one device of a bench.
import { usualMaxGapMs } from '../adapters/link-type.js';
import { POWER_CUT, type BenchPlan, type Device } from '../rig/core/bench.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import {
  conditionsIn,
  demandedBy,
  type Demand,
  type DeviceRules,
  type Premise as AnyPremise,
  type Rule,
} from '../rig/core/invariants/invariant.js';
import type { Concern } from '../rig/core/journal/journal.js';
import { negate, parseCondition, type Condition } from '../rig/core/signals/condition.js';
import { isWired, type Signal } from '../rig/core/signals/signal.js';
import { parseDurationMs } from '../rig/core/signals/units.js';
import { kinds } from '../rig/device/kinds.js';
import { Names } from '../steps/names.js';
import type { State } from '../steps/step-arguments.js';
import { START_TIME } from '../rig/device/kind-signals.js';

/** A time such as `500 ms`, the name of one of the kind's parameters, or a list of these to add up. */
export type Time = string | string[];

export type Premise = AnyPremise<State, Time>;

/** What a kind's specification says of all times. Signals and parameters are named without their device. */
export interface Invariant {
  /** What it says, as a sentence with no full stop. */
  name: string;
  /** How a breach is sorted in the reports. `safety` makes it a wrong-side failure. */
  concern?: Concern;
  /** Without one, it always applies. */
  when?: Premise;
  /** Each of these holds. */
  then?: State[];
  /** These do not hold together. */
  never?: State[];
  /** These inputs do not change. */
  steady?: string[];
  /** The device sends this input at least so often. It says nothing of one that the rig polls. */
  sent?: [pin: string, every: Time];
}

const KEYS = ['name', 'concern', 'when', 'then', 'never', 'steady', 'sent'];
const PREMISES =
  'a premise is a state, "awake" or "cut off", or has "all", "any", "held", "once" or "since".';
const [ALWAYS, UNKNOWN] = [{ all: [] }, { any: [] }];

class Reader {
  private readonly names: Names;

  constructor(
    private readonly bench: BenchPlan,
    private readonly device: Device,
  ) {
    this.names = new Names(bench, new Map());
  }

  ruleOf(invariant: Invariant): Rule {
    const { name, concern, when, then = [], never, steady = [], sent } = invariant;
    const stray = Object.keys(invariant).find((key) => !KEYS.includes(key));
    if (stray) throw new InputError(`"${stray}" is none of ${KEYS.join(', ')}.`);
    const demands: Demand[] = [
      ...then.map((state) => ({ never: [negate(this.conditionOf(state))] })),
      ...(never?.length ? [{ never: never.map((state) => this.conditionOf(state)) }] : []),
      ...steady.map((pin) => ({ steady: this.anyValueOf(pin) })),
      ...(sent ? [{ sent: this.anyValueOf(sent[0]), everyMs: this.periodOf(...sent) }] : []),
    ];
    if (demands.length === 0) throw new InputError('it needs "then", "never", "steady" or "sent".');
    const signalsOf = (demand: Demand): Signal[] =>
      demandedBy(demand).map(({ signal }) => this.names.signal(signal));
    const output = demands.flatMap(signalsOf).find(({ direction }) => direction === 'to-device');
    if (output) throw new InputError(`"${output.name}" is set by the rig, so it belongs in "when".`);
    // A signal that has no period could never be shown to have been watched throughout.
    const isJudged = (demand: Demand): boolean =>
      signalsOf(demand).every((signal) => isWired(signal) && !signal.isSparse) &&
      !('sent' in demand && demand.everyMs === Infinity);
    return { name, concern, premise: this.premiseOf(when ?? ALWAYS), demands: demands.filter(isJudged) };
  }

  private signal(pin: string): Signal {
    return this.names.signal(`${this.device.name}.${pin}`);
  }

  private millisecondsOf(time: Time): number {
    const timesMs = [time]
      .flat()
      .map((text) => parseDurationMs(/^\d/.test(text) ? text : this.parameter(text)));
    return timesMs.reduce((sum, one) => sum + one, 0);
  }

  private parameter(name: string): string {
    return this.names.parameter(`${this.device.name}.${name}`);
  }

  /** A link whose max-gap has been raised, or whose layouts are slower, is held to its max-gap. */
  private periodOf(pin: string, every: Time): number {
    const [{ link, maxGapMs }, everyMs] = [this.signal(pin), this.millisecondsOf(every)];
    const { type = '', latencyMs = 0 } = this.bench.links.get(link!) ?? {};
    if (type.startsWith('modbus')) return Infinity;
    return maxGapMs > usualMaxGapMs(everyMs, latencyMs) ? maxGapMs : everyMs + latencyMs;
  }

  private conditionOf([pin, written]: State): Condition {
    const resolved =
      typeof written === 'string'
        ? written.replace(/"([^"]+)"/g, (text, name: string) =>
            this.signal(pin).type === 'number' ? this.parameter(name) : text,
          )
        : written;
    return parseCondition(this.signal(pin), resolved);
  }

  private anyValueOf(pin: string): Condition {
    const { name, unit, maxGapMs } = this.signal(pin);
    return { signal: name, text: '', unit, maxGapMs };
  }

  private premiseOf(premise: Premise): Rule['premise'] {
    if (premise === 'awake' || premise === 'cut off') return premise;
    if (Array.isArray(premise)) {
      const [signal, condition] = [this.signal(premise[0]), this.conditionOf(premise)];
      if (isWired(signal)) return condition;
      // A bench with no wire for one of the fixture's switches never makes that fault.
      const isSwitch = signal.safe === false && kinds.get(this.device.kind!).signals[premise[0]]?.fixture;
      return isSwitch && premise[1] === false ? ALWAYS : UNKNOWN;
    }
    if (typeof premise !== 'object') throw new InputError(PREMISES);
    if ('all' in premise) return { all: premise.all.map((one) => this.premiseOf(one)) };
    if ('any' in premise) return { any: premise.any.map((one) => this.premiseOf(one)) };
    if ('held' in premise)
      return { held: this.premiseOf(premise.held), for: this.millisecondsOf(premise.for) };
    if ('once' in premise)
      return { once: this.premiseOf(premise.once), within: this.millisecondsOf(premise.within) };
    if ('since' in premise)
      return { since: this.premiseOf(premise.since), while: this.premiseOf(premise.while) };
    throw new InputError(PREMISES);
  }
}

/** A device without power may hold up the polls of all that share its link. */
function outagesOf({ devices, links, signals }: BenchPlan, { link }: Signal): DeviceRules['outages'][string] {
  if (link === undefined) return { links: [], powerCuts: [] };
  const powerCuts = [...devices.values()]
    .filter((device) => [device.link, ...Object.values(device.ports ?? {})].includes(link))
    .map(({ name }) => `${name}.${POWER_CUT}`);
  return {
    links: [link, links.get(link)?.bridge ?? []].flat(),
    powerCuts: powerCuts.filter((name) => signals.has(name)),
  };
}

/** As far as the bench has their wires. Undefined if that leaves none. */
export function rulesOf(
  bench: BenchPlan,
  device: Device,
  invariants: readonly Invariant[],
): DeviceRules | undefined {
  const reader = new Reader(bench, device);
  const rules = invariants.flatMap((invariant) => {
    try {
      const rule = reader.ruleOf(invariant);
      return rule.demands.length > 0 ? rule : [];
    } catch (error) {
      throw new InputError(
        `the invariant "${invariant.name}" of the kind "${device.kind}": ${messageOf(error)}`,
      );
    }
  });
  if (rules.length === 0) return undefined;
  const conditions = rules.flatMap(({ premise, demands }) => [
    ...conditionsIn(premise),
    ...demands.flatMap(demandedBy),
  ]);
  const signals = [...new Set(conditions.map(({ signal }) => bench.signals.get(signal)!))];
  const outputs = signals.filter(({ direction }) => direction === 'to-device');
  return {
    device: device.name,
    link: device.link,
    rules,
    outputs: Object.fromEntries(outputs.map(({ name, safe }) => [name, safe!])),
    outages: Object.fromEntries(
      signals.map((signal) => {
        const { links, powerCuts } = outagesOf(bench, signal);
        return [signal.name, { links, powerCuts: powerCuts.filter((name) => name !== signal.name) }];
      }),
    ),
    startMs: parseDurationMs((device.parameters['start-time'] ?? START_TIME['start-time']).value),
  };
}
