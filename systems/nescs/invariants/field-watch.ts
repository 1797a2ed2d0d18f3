// Works out what a field controller may show, from the commands in use and its inputs, and holds every sample
// of its outputs and every feedback to that.
import type { Rig, Sample, Simulation, Value } from 'safeside';
import type { Raws } from 'safeside/protocols';
import { contentOf, namesOf } from '../link/datagrams.js';
import type { Cause } from './conversation-watch.js';
import { receiverOf, trainCodeOf } from './field-inputs.js';
import { truths, type Possible } from './possible.js';
import type { Interval } from './reception.js';
import type { Departures } from './rules.js';
import type { UnitState } from './unit-state.js';
import type { UnitWatch } from './unit-watch.js';

/** Until its watchdog has run out, it may show what the scenario before left. */
const LEFT_OVER_MS = 400;
/** Of a run of equal samples the first and the last are judged, and one so often in between. */
const REPEAT_MS = 100;
const LAMPS = ['red', 'yellow', 'green'];
const MEDIA = ['serial', 'ethernet'];

type Due = (fromMs: number, toMs: number) => Value[];

/** What each output is for a command. */
const RELAYS: Record<string, (command: Raws) => Value> = {
  'output-1': (command) => command['relay-1'] === 1,
  'output-2': (command) => command['relay-2'] === 1,
};
const atsP = (command: Raws): number => Number(command['ats-p'] ?? 0);
const OUTPUTS: Record<string, typeof RELAYS> = {
  'nescs-fc': {
    ...RELAYS,
    yellow: ({ aspect }) => aspect === 1 || aspect === 2,
    green: ({ aspect }) => aspect === 2 || aspect === 3,
    'p-transponder': atsP,
    's-transponder': (command) => command['ats-s'] === 1,
  },
  'nescs-interface-fc': RELAYS,
  'nescs-boundary-fc': {
    'encoder-ats-p': atsP,
    ...Object.fromEntries(
      MEDIA.flatMap((medium) => Object.entries(RELAYS).map(([pin, of]) => [`${medium}-${pin}`, of])),
    ),
  },
};

export class FieldWatch {
  private readonly unit: UnitState;
  private readonly departures: Departures;
  private readonly used: Possible<Raws | undefined> | undefined;
  private readonly commanded: typeof RELAYS;
  /** The outputs that do not follow from the command alone, and the fields of the feedback that are not always 0. */
  private readonly others: Record<string, Due> = {};
  private readonly inputs: Record<string, Due> = {};
  /** By each of those, the pins that set it. */
  private readonly causes = new Map<string, string[]>();
  private readonly outputMs: number;
  private readonly inputMs: number;
  private readonly firstMs: number;
  /** By its first signal, the latest sample of each source, and when one was last judged. */
  private readonly latest = new Map<string, { sample: Sample; judgedMs: number }>();

  constructor(
    private readonly rig: Rig,
    private readonly simulation: Simulation,
    watch: UnitWatch,
  ) {
    [this.unit, this.departures] = [watch.state, watch.departures];
    const { unit } = this;
    const { kind } = rig.device(unit.name);
    this.used = watch.conversations[0]?.reception.used;
    this.commanded = OUTPUTS[kind!]!;
    this.outputMs = unit.timeOf('output-time') + unit.marginMs;
    this.inputMs = unit.timeOf('input-time') + unit.marginMs;
    this.firstMs = rig.now() + LEFT_OVER_MS;
    if (kind === 'nescs-fc') this.addSignal();
    else
      for (const number of [1, 2, 3])
        this.inputs[`input-${number}`] =
          kind === 'nescs-boundary-fc' ? this.boundaryInput(number) : this.contact(number);
    if (kind === 'nescs-boundary-fc') this.inputs['train-code'] = this.encoderCode();
    this.leaveOutUnwired();
    if (!this.used) return;
    // Remote monitoring polls it only while something looks at its status.
    if (rig.has(`${unit.name}.running`)) rig.observe(`${unit.name}.running`);

    this.departures.forbid('permits', 'follows', 'claims', 'reports');
    simulation.overhearSamples((sample) => this.addSample(sample));
    watch.onSent = (raws, at, cause) => cause && this.judgeFeedback(raws, at, cause);
  }

  /** What the bench has no wire to set may be anything, as where real rails or relays are connected. */
  private leaveOutUnwired(): void {
    for (const [shown, pins] of this.causes)
      if (!pins.every((pin) => this.rig.has(`${this.unit.name}.${pin}`))) {
        delete this.others[shown];
        this.inputs[shown] = () => [0, 1, 2];
      }
  }

  private contact(number: number): Due {
    this.causes.set(`input-${number}`, [`contact-${number}`]);
    return (fromMs, toMs) => this.unit.pin(`contact-${number}`).over(fromMs, toMs);
  }

  /** A port with a fault may be stale, and the scenarios test when. */
  private boundaryInput(number: number): Due {
    const { ports = {} } = this.rig.device(this.unit.name);
    this.causes.set(
      `input-${number}`,
      MEDIA.map((medium) => `${medium}-contact-${number}`),
    );
    return (fromMs, toMs) => {
      const sides = MEDIA.map((medium) => ({
        isUp: this.unit.pin(`${medium}-contact-${number}`).over(fromMs, toMs),
        mayBeStale: !ports[medium] || this.simulation.isExcused(ports[medium]),
      }));
      return truths(
        sides.some(({ isUp }) => isUp.includes(true)) &&
          sides.every(({ isUp, mayBeStale }) => isUp.includes(true) || mayBeStale),
        sides.some(({ isUp }) => isUp.includes(false)) || sides.every(({ mayBeStale }) => mayBeStale),
      );
    };
  }

  private encoderCode(): Due {
    this.causes.set('train-code', ['encoder-code']);
    const { encoder } = this.rig.device(this.unit.name).ports ?? {};
    const names: Value[] = namesOf('feedback', 'train-code');
    return (fromMs, toMs) => [
      ...this.unit
        .pin('encoder-code')
        .over(fromMs, toMs)
        .map((name) => Math.max(0, names.indexOf(name))),
      ...(encoder && this.simulation.isExcused(encoder) ? [0] : []),
    ];
  }

  private addSignal(): void {
    const { unit, inputs, others } = this;
    inputs['input-1'] = this.contact(1);
    inputs['train-code'] = trainCodeOf(unit);
    inputs['lamps-proved'] = (fromMs, toMs) => this.areLampsSound(fromMs, toMs);
    this.causes.set('train-code', ['passing-code']);
    this.causes.set(
      'lamps-proved',
      LAMPS.map((lamp) => `break-${lamp}`),
    );
    for (const end of ['own', 'rear']) {
      for (const shown of ['clear', 'indicator']) this.causes.set(`${end}-${shown}`, [`${end}-shunt`]);
      const receiver = receiverOf(unit, end);
      inputs[`${end}-clear`] = receiver;
      others[`${end}-indicator`] = (fromMs, toMs) => receiver(fromMs + this.outputMs - unit.marginMs, toMs);
    }
    others.feed = (fromMs, toMs) =>
      truths(unit.power.may(true, fromMs, toMs), unit.works(fromMs, toMs).includes(false));
    others.red = (fromMs, toMs) => {
      const [isAtStop, broken] = [
        this.commandsOver(fromMs, toMs).map(({ aspect }) => !aspect),
        unit.pin('break-red'),
      ];
      return truths(
        isAtStop.includes(true) && unit.power.may(true, fromMs, toMs) && broken.may(false, fromMs, toMs),
        isAtStop.includes(false) ||
          broken.may(true, fromMs, toMs) ||
          fromMs < unit.startedMs ||
          !unit.power.is(true, fromMs, toMs) ||
          !unit.sides.some((side) => side.is(true, fromMs, toMs)),
      );
    };
  }

  private areLampsSound(fromMs: number, toMs: number): boolean[] {
    const breaks = LAMPS.map((lamp) => this.unit.pin(`break-${lamp}`));
    return truths(
      breaks.every((broken) => broken.may(false, fromMs, toMs)),
      breaks.some((broken) => broken.may(true, fromMs, toMs)),
    );
  }

  /** Whether it may obey a command in use, and whether it may not. After a repair it has its recovery time. */
  private obeys(fromMs: number, toMs: number): boolean[] {
    const works = this.unit.works(fromMs, toMs);
    return truths(
      works.includes(true) && this.areLampsSound(fromMs, toMs).includes(true),
      works.includes(false) || this.areLampsSound(fromMs - this.unit.recoveryMs, toMs).includes(false),
    );
  }

  private commandsOver(fromMs: number, toMs: number): Raws[] {
    return this.obeys(fromMs, toMs).flatMap((obeys) =>
      obeys ? this.used!.over(fromMs, toMs).map((command) => command ?? {}) : {},
    );
  }

  private addSample(sample: Sample): void {
    let source = '';
    for (source in sample.values) break;
    const { sample: before, judgedMs = -Infinity } = this.latest.get(source) ?? {};
    const hasChanged = before?.values !== sample.values;
    const isDue = hasChanged || sample.toMs - judgedMs >= REPEAT_MS;
    if (before && hasChanged && before.toMs > judgedMs) this.judgeSample(before);
    if (isDue) this.judgeSample(sample);
    this.latest.set(source, { sample, judgedMs: isDue ? sample.toMs : judgedMs });
  }

  private judgeSample({ values, fromMs, toMs }: Sample): void {
    if (fromMs < this.firstMs) return;
    const sinceMs = fromMs - this.outputMs;
    let commands: Raws[] | undefined;
    for (const signal in values) {
      const [pin, shown] = [signal.slice(this.unit.name.length + 1), values[signal]!];
      const [of, other] = [this.commanded[pin], this.others[pin]];
      if (!(of ?? other) || typeof shown === 'string' || signal !== `${this.unit.name}.${pin}`) continue;
      const due = of ? (commands ??= this.commandsOver(sinceMs, toMs)).map(of) : other!(sinceMs, toMs);
      if (due.includes(shown)) continue;
      const isMore = pin !== 'red' && due.every((value) => shown > value);
      this.departures.compare(isMore ? 'permits' : 'follows', pin, shown, due);
    }
  }

  private judgeFeedback(raws: Raws, [, toMs]: Interval, cause: Cause): void {
    if (cause.at[0] < this.firstMs) return;
    const fromMs = cause.at[0] - this.inputMs;
    const works = this.unit.works(fromMs, toMs);
    const obeying: Due = () =>
      this.obeys(fromMs, toMs).flatMap((obeys) => cause.used.map((command) => obeys && !!command));
    for (const field of contentOf('feedback').keys()) {
      const of = field === 'obeying' ? obeying : this.inputs[field];
      const due = works.flatMap((isWorking) => (isWorking && of ? of(fromMs, toMs).map(Number) : 0));
      const shown = Number(raws[field]);
      this.departures.compare(due.every((value) => shown > value) ? 'claims' : 'reports', field, shown, due);
    }
  }
}
