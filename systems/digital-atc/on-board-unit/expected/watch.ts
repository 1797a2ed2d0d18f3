// Holds every report of a unit against its model. Each rule is an invariant on a derived signal that says what is wrong.
import {
  every,
  UNREADABLE,
  type JournalEvent,
  type Rig,
  type Sample,
  type Simulation,
  type Values,
} from 'safeside';
import type { Train } from 'safeside/line';
import { figuresOf, type Figures } from '../parameters.js';
import { brakeRules } from './brake-rules.js';
import { UnitModel } from './model.js';
import type { Moment } from './moment.js';
import { overhear } from './overhear.js';
import { reportRules } from './report-rules.js';
import type { Report, Rule, View } from './rule.js';

const NOTHING = 'nothing';
const PUBLISH_MS = 1000;
/** After a fault on the vehicle's link or a stall of the rig, its reports are not judged for so long. */
const RECOVERY_MS = 1000;
const STALL_MS = 50;
/** The signals of each telegram. The first is one that the bench must have. */
const TELEGRAMS = [
  ['emergency', 'notch', 'reason', 'approach-lamp', 'board', 'side', 'version', 'loads'].concat(
    ...['braking', 'cab-speed', 'red-zero', 'failed-part'],
  ),
  ['permitted', 'distance', 'stop'],
  ['located', 'block', 'company', 'to-go', 'accepted'],
  ['record'],
];

/** Stands for what the unit showed while it was not judged. */
const UNSEEN: Report = { fromMs: -Infinity, toMs: -Infinity, shown: {} };

/** Those within a time, and the one that stood at its start. */
function since<T>(all: T[], fromMs: number, timeOf: (one: T) => number): T[] {
  return all.slice(
    Math.max(
      0,
      all.findLastIndex((one) => timeOf(one) <= fromMs),
    ),
  );
}

export class UnitWatch {
  private readonly figures: Figures;
  private readonly model: UnitModel;
  private readonly judges: [Rule, ReturnType<Rule['judge']>][];
  private readonly wrongs: Record<string, string> = {};
  private readonly reports: Report[][] = TELEGRAMS.map(() => []);
  private readonly forgetCounters: () => void;
  private readonly vehicle: string;
  /** The full names of the signals of each telegram. */
  private readonly names: string[][];
  private moments: Moment[] = [];
  private record: Report['shown'][string];
  private soundMs = 0;
  private isFaulted = false;
  private isOff = false;
  private isAbandoned = false;
  /** What `loads` must show, once its latest restart is over. */
  private loads: number | undefined;

  constructor(
    rig: Rig,
    private readonly simulation: Simulation,
    private readonly device: string,
    train: Train,
  ) {
    this.figures = figuresOf((name, unit) => rig.parameter(`${device}.${name}`, unit));
    this.model = new UnitModel(train, this.figures);
    this.vehicle = rig.link(`${device}.vehicle`).name;
    this.names = TELEGRAMS.map((pins) => pins.map((pin) => `${device}.${pin}`));
    const wired = TELEGRAMS.flat().filter((pin) => rig.has(`${device}.${pin}`));
    for (const pin of wired) rig.observe(`${device}.${pin}`);
    const rules = [...brakeRules, ...reportRules].filter(({ on }) => on.every((pin) => wired.includes(pin)));
    this.judges = rules.map((rule) => [rule, rule.judge()]);

    const invariants = [
      ...rules,
      { name: '`loads` counts the sides that were loaded', signal: 'loads', concern: undefined },
      {
        name: 'Each of its frames has a right CRC and the next counter',
        signal: 'frame',
        concern: 'protocol',
      },
    ] as const;
    for (const { signal } of invariants) {
      this.wrongs[`${device}.wrong-${signal}`] = NOTHING;
      simulation.derive(`${device}.wrong-${signal}`, { type: 'text', maxGapMs: 2 * PUBLISH_MS });
    }
    rig.always(
      device,
      invariants.map(({ name, concern, signal }) => ({
        name,
        concern,
        then: [[`wrong-${signal}`, NOTHING]],
      })),
    );
    const publish = (): void => simulation.publish(this.wrongs);
    publish();
    every(simulation.timers, PUBLISH_MS, publish);

    this.forgetCounters = overhear(rig, simulation, device, {
      model: this.model,
      noteMoment: () => this.noteMoment(),
      onLoaded: () => void (this.loads = (this.loads! + 1) % 16),
      onBadFrame: (wrong) => this.isJudging(this.now()) && this.report('frame', wrong),
      onForeign: () => this.abandon(),
    });
    simulation.watchJournal((event) => this.hearEvent(event));
    simulation.overhearWrites((values, delivery) => this.hearWrite(values, delivery !== undefined));
    simulation.overhearSamples((sample) => this.hearSample(sample));
  }

  /** What the unit showed, and how its train ran, within a time before now. */
  lately(withinMs: number): { moments: Moment[]; reports: Report[] } {
    const fromMs = this.now() - withinMs;
    return {
      moments: since(this.moments, fromMs, ({ atMs }) => atMs),
      reports: since(this.reports[0]!, fromMs, ({ toMs }) => toMs),
    };
  }

  private now(): number {
    return this.simulation.timers.now();
  }

  private isJudging(atMs: number): boolean {
    return this.model.isReady && !this.isOff && !this.isFaulted && !this.isAbandoned && atMs >= this.soundMs;
  }

  private report(signal: string, wrong: string): void {
    const name = `${this.device}.wrong-${signal}`;
    if (this.wrongs[name] !== NOTHING) return;
    this.wrongs[name] = wrong;
    this.simulation.publish(this.wrongs);
  }

  private abandon(): void {
    if (this.isAbandoned) return;
    this.isAbandoned = true;
    const message = `${this.device} has layouts of its own, so the invariants that depend on its line were not judged.`;
    this.simulation.record({ type: 'notice', message });
  }

  private noteMoment(): void {
    const nowMs = this.now();
    const keptMs = this.figures['release-time'] + this.figures['reaction-time'];
    if (this.moments.push(this.model.momentAt(nowMs)) % 256 > 0) return;
    this.moments = since(this.moments, nowMs - keptMs, ({ atMs }) => atMs);
    for (const all of this.reports)
      all.splice(0, all.length - since(all, nowMs - keptMs, (one) => one.toMs).length);
  }

  private pause(untilMs: number, isPowerUp = false): void {
    this.soundMs = untilMs;
    this.reports.forEach((all) => (all.length = 0));
    if (!isPowerUp) this.reports[0]!.push(UNSEEN);
  }

  private hearEvent(event: JournalEvent): void {
    const { model } = this;
    if (event.type === 'stall' && event.durationMs > STALL_MS) this.pause(event.t + RECOVERY_MS);
    if (event.type === 'fault' && event.link === this.vehicle) {
      // The other faults act only on the frames to the unit.
      const hides = event.cuts?.includes('from-device') || event.text.includes('babbl');
      const wasFaulted = this.isFaulted;
      this.isFaulted = event.state === 'on' && (wasFaulted || hides);
      model.unmeasuredMs = event.state === 'on' ? Infinity : event.t;
      if (this.isFaulted || wasFaulted) this.pause(event.t + RECOVERY_MS);
    }
  }

  /** A part may fail as soon as its write begins, and has surely failed once that is done. */
  private hearWrite(values: Values, isDone: boolean): void {
    const { model, device } = this;
    for (const [name, value] of Object.entries(values)) {
      if (typeof value !== 'boolean') continue;
      const part = name.startsWith(`${device}.fail-`) && name.slice(device.length + '.fail-'.length);
      if (part && value) for (const set of [model.failing, model.onceFailed]) set.add(part);
      if (part && isDone) model.failed[value ? 'add' : 'delete'](part);
      if (part && !value) model[isDone ? 'failing' : 'failed'].delete(part);
      if (part) this.noteMoment();
      if (name !== `${device}.power-cut` || isDone || value === this.isOff) continue;
      [this.isOff, this.loads, this.moments] = [value === true, undefined, []];
      model.restart();
      this.forgetCounters();
    }
  }

  private hearSample({ fromMs, toMs, values }: Sample): void {
    const { model } = this;
    const at = this.names.findIndex(([first]) => first! in values);
    if (at < 0 || this.isOff) return;
    const shown: Report['shown'] = {};
    for (const [index, pin] of TELEGRAMS[at]!.entries()) {
      const value = values[this.names[at]![index]!];
      if (value === UNREADABLE) return;
      shown[pin] = value;
    }
    // The rig repeats the latest record's number with each `brake`.
    if (shown.record !== undefined && shown.record === this.record) return;
    this.record = shown.record ?? this.record;
    if (at === 0) this.hearLoads(Number(shown.loads), fromMs);
    const reports = this.reports[at]!;
    const last = reports.at(-1);
    const isStale = toMs - (this.moments.at(-1)?.atMs ?? -Infinity) > STALL_MS;
    if (isStale || shown.emergency !== last?.shown.emergency) this.noteMoment();
    if (!this.isJudging(fromMs)) return;

    const view: View = {
      ...{ fromMs, toMs, shown, model },
      ...{ figures: this.figures, soundMs: this.soundMs, before: last === UNSEEN ? undefined : last },
      moments: (withinMs) => since(this.moments, fromMs - withinMs, ({ atMs }) => atMs),
      reports: (withinMs) => since(reports, fromMs - withinMs, (one) => one.toMs),
    };
    reports.push({ fromMs, toMs, shown });
    for (const [{ on, signal }, judge] of this.judges) {
      const wrong = on.some((pin) => pin in shown) && judge(view);
      if (wrong) this.report(signal, wrong);
    }
  }

  /** The unit has restarted once it speaks after a power cut, or has counted each load. */
  private hearLoads(loads: number, fromMs: number): void {
    const { model } = this;
    const isPowerUp = this.loads === undefined;
    this.loads ??= loads;
    if (this.isJudging(fromMs) && loads !== this.loads)
      this.report('loads', `${loads} in place of ${this.loads}`);
    if (model.isReady || model.isLoading || loads !== this.loads || !model.hasBoards) return;
    model.ready(this.now());
    if (isPowerUp) this.moments = [];
    this.pause(fromMs, isPowerUp);
    this.noteMoment();
  }
}
