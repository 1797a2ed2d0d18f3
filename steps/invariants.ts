// Reads the invariants that a system or a step declares, against one device of a bench.
import { usualMaxGapMs } from '../adapters/link-type.js';
import { POWER_CUT, type BenchPlan, type Device } from '../rig/core/bench.js';
import { checkRules } from '../rig/core/checks/sequence-rules.js';
import { listed } from '../rig/core/phrases.js';
import type { DerivedSignals } from '../rig/core/scenario/derived-signals.js';
import { InputError, messageOf } from '../rig/core/input-error.js';
import {
  conditionsIn,
  demandedBy,
  type DeclaredRules,
  type Demand,
  type DeviceRules,
  type MessageRule,
  type Premise as AnyPremise,
  type Rule,
} from '../rig/core/invariants/invariant.js';
import type { Concern } from '../rig/core/journal/journal.js';
import { negate, parseCondition, type Condition } from '../rig/core/signals/condition.js';
import { isWired, type Signal } from '../rig/core/signals/signal.js';
import { parseDurationMs } from '../rig/core/signals/units.js';
import { kinds } from '../rig/device/kinds.js';
import { Names } from './names.js';
import type { State } from './step-arguments.js';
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
  /** A simulator's stream of decoded messages keeps to these rules, on each stretch for which it applies. */
  messages?: [stream: string, rules: MessageRule[]];
}

const KEYS = ['name', 'concern', 'when', 'then', 'never', 'steady', 'sent', 'messages'];
const PREMISES =
  'a premise is a state, "awake", "undisturbed" or "cut off", or has "all", "any", "held", "once" or "since".';
const [ALWAYS, UNKNOWN] = [{ all: [] }, { any: [] }];

function checkMessageRules(rules: readonly MessageRule[]): void {
  checkRules(rules);
  if (!rules.every((rule) => 'never' in rule || 'spacing' in rule || 'each' in rule))
    throw new InputError('only "never", "spacing" and "each" can hold at all times.');
  for (const rule of rules.filter((one) => 'each' in one)) {
    if (rule.when === 'either' || rule.isOneToOne || rule.beforeMs !== undefined)
      throw new InputError(
        '"either", "isOneToOne" and "beforeMs" need a stretch with a known start and end.',
      );
    if (rule.when !== 'before' && (rule.timing?.limitsMs[1] ?? null) === null)
      throw new InputError('a partner that comes after needs a "timing" with a longest time.');
  }
}

class Reader {
  /** By invariant, the signals for want of which it is not judged in full. */
  readonly lacking = new Map<string, string[]>();
  private readonly names: Names;
  private name = '';

  constructor(
    private readonly bench: BenchPlan,
    private readonly device: Device,
    derived?: DerivedSignals,
  ) {
    this.names = new Names(bench, new Map(), derived);
  }

  ruleOf(invariant: Invariant): Rule {
    const { name, concern, when, then = [], never, steady = [], sent, messages } = invariant;
    this.name = name;
    const stray = Object.keys(invariant).find((key) => !KEYS.includes(key));
    if (stray) throw new InputError(`"${stray}" is none of ${KEYS.join(', ')}.`);
    const demands: Demand[] = [
      ...then.map((state) => ({ never: [negate(this.conditionOf(state))] })),
      ...(never?.length ? [{ never: never.map((state) => this.conditionOf(state)) }] : []),
      ...steady.map((pin) => ({ steady: this.anyValueOf(pin) })),
      ...(sent ? [{ sent: this.anyValueOf(sent[0]), everyMs: this.periodOf(...sent) }] : []),
    ];
    if (messages?.[0].startsWith(`${this.device.name}.`))
      throw new InputError(`name the stream "${messages[0]}" without its device.`);
    if (messages) checkMessageRules(messages[1]);
    else if (demands.length === 0)
      throw new InputError('it needs "then", "never", "steady", "sent" or "messages".');
    const signalsOf = (demand: Demand): Signal[] =>
      demandedBy(demand).map(({ signal }) => this.names.signal(signal));
    const output = demands.flatMap(signalsOf).find(({ direction }) => direction === 'to-device');
    if (output) throw new InputError(`"${output.name}" is set by the rig, so it belongs in "when".`);
    // A signal that has no period could never be shown to have been watched throughout.
    const isJudged = (demand: Demand): boolean =>
      !('sent' in demand && demand.everyMs === Infinity) &&
      signalsOf(demand).every((signal) => (isWired(signal) && !signal.isSparse) || this.lack(signal));
    return {
      name,
      concern,
      premise: this.premiseOf(when ?? ALWAYS),
      demands: demands.filter(isJudged),
      messages: messages && { stream: `${this.device.name}.${messages[0]}`, rules: messages[1] },
    };
  }

  private lack({ name }: Signal): false {
    this.lacking.set(this.name, [...(this.lacking.get(this.name) ?? []), name]);
    return false;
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
    const [{ name, link, maxGapMs, isDerived }, everyMs] = [this.signal(pin), this.millisecondsOf(every)];
    if (isDerived) throw new InputError(`"${name}" is derived, so state its period with "messages".`);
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
    if (premise === 'awake' || premise === 'undisturbed' || premise === 'cut off') return premise;
    if (Array.isArray(premise)) {
      const [signal, condition] = [this.signal(premise[0]), this.conditionOf(premise)];
      if (isWired(signal)) return condition;
      // A bench with no wire for one of the fixture's switches never makes that fault.
      const isSwitch = signal.safe === false && kinds.get(this.device.kind!).signals[premise[0]]?.fixture;
      return isSwitch ? (premise[1] === false ? ALWAYS : UNKNOWN) : this.lack(signal) || UNKNOWN;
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
function outagesOn({ devices, links, signals }: BenchPlan, own: string[]): DeviceRules['outages'][string] {
  const powerCuts = [...devices.values()]
    .filter((device) => linksOf(device).some((link) => own.includes(link)))
    .map(({ name }) => `${name}.${POWER_CUT}`);
  return {
    links: own.flatMap((link) => [link, links.get(link)?.bridge ?? []].flat()),
    powerCuts: powerCuts.filter((name) => signals.has(name)),
  };
}

const linksOf = ({ link, ports = {} }: Device): string[] => [link ?? [], Object.values(ports)].flat();

/** As far as the bench has their wires. `derived` has the signals that a scenario's simulators have added. */
export function rulesOf(
  bench: BenchPlan,
  device: Device,
  invariants: readonly Invariant[],
  derived?: DerivedSignals,
): DeclaredRules {
  const reader = new Reader(bench, device, derived);
  const rules = invariants.flatMap((invariant) => {
    try {
      const rule = reader.ruleOf(invariant);
      return rule.demands.length > 0 || rule.messages ? rule : [];
    } catch (error) {
      const owner = device.kind === undefined ? device.name : `the kind "${device.kind}"`;
      throw new InputError(`the invariant "${invariant.name}" of ${owner}: ${messageOf(error)}`);
    }
  });
  const conditions = rules.flatMap(({ premise, demands }) => [
    ...conditionsIn(premise),
    ...demands.flatMap(demandedBy),
  ]);
  const names = [...new Set(conditions.map(({ signal }) => signal))];
  const signals = names.flatMap((name) => bench.signals.get(name) ?? []);
  const outputs = signals.filter(({ direction }) => direction === 'to-device');
  const decoded = names.filter((name) => !bench.signals.has(name));
  const lacking = [...new Set([...reader.lacking.values()].flat())];
  const quoted = [...reader.lacking.keys()].map((name) => `"${name}"`);
  return {
    device: device.name,
    link: device.link,
    rules,
    outputs: Object.fromEntries(outputs.map(({ name, safe }) => [name, safe!])),
    derived: decoded.length > 0 ? decoded : undefined,
    outages: Object.fromEntries([
      ...[device.name, ...decoded].map((name) => [name, outagesOn(bench, linksOf(device))] as const),
      ...signals.map(({ name, link }) => {
        const { links, powerCuts } = outagesOn(bench, link === undefined ? [] : [link]);
        return [name, { links, powerCuts: powerCuts.filter((cut) => cut !== name) }] as const;
      }),
    ]),
    startMs: parseDurationMs((device.parameters['start-time'] ?? START_TIME['start-time']).value),
    notice:
      lacking.length > 0
        ? `The bench has no wire or no period for ${listed(lacking)}, so these invariants were not judged in full: ${quoted.join(', ')}.`
        : undefined,
  };
}
